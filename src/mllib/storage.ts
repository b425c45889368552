// MLlib's format on the cluster's file system: a folder with `metadata`, and folders for its parts.
import { z } from "zod";
import { InputError } from "../common/input-error.js";
import { flag, parseOptions } from "../common/options.js";
import { Draft, tidy } from "../common/publish/draft.js";
import { MARK_FILE } from "../common/publish/mark.js";
import { quoteWhole } from "../common/wording.js";
import type { ActionOptions } from "../connect/index.js";
import type { SparkSession } from "../dataframe/index.js";
import { ClusterFiles, NoFileAccessError } from "../dataframe/io/cluster-files.js";
import { ClusterFolder } from "../dataframe/io/cluster-folder.js";
import { ifPathExists } from "../dataframe/io/list-files.js";
import { literalPath, resolvePath, resolvePattern } from "../dataframe/io/options.js";
import { anyMatch } from "../dataframe/io/server-paths.js";
import { closeAll } from "./server.js";

export interface SaveOptions extends ActionOptions {
  /** Replaces what Sparkwright saved there before. Nothing else is ever replaced. */
  overwrite?: boolean;
}

/** A folder to write or to read. One to read is named by a glob. */
export class Folder {
  constructor(
    readonly spark: SparkSession,
    readonly path: string,
    readonly options: ActionOptions = {},
  ) {}

  static toRead(spark: SparkSession, path: string, options?: ActionOptions): Folder {
    return new Folder(spark, resolvePattern(literalPath(path), spark.workingFolder), options);
  }

  child(name: string): Folder {
    return new Folder(this.spark, `${this.path}/${name}`, this.options);
  }

  /** Write it last: a folder without it does not load. */
  async writeMetadata(className: string, uid: string, paramMap: object, more = {}): Promise<void> {
    const head = { class: className, timestamp: Date.now(), sparkVersion: this.spark.version() };
    const value = toPythonJson({ ...head, uid, paramMap, defaultParamMap: {}, ...more });
    const line = this.spark.createDataFrame([{ value }]).coalesce(1);
    await line.write.text(`${this.path}/metadata`, { ...this.options });
  }

  async readMetadata(): Promise<Metadata> {
    const lines = this.spark.read.text(`${this.path}/metadata`);
    const line = await ifPathExists(lines.first(this.options));
    if (!line) throw new InputError(`${quoteWhole(this.path)} holds nothing that MLlib saved`);
    return this.parse(METADATA, fromPythonJson(String(line.value)));
  }

  parse<Shape extends z.ZodType>(shape: Shape, value: unknown): z.output<Shape> {
    const { data, error } = shape.safeParse(value);
    if (!error) return data;
    throw new InputError(`The metadata in ${quoteWhole(this.path)} is not MLlib's`, {
      cause: error,
    });
  }
}

const METADATA = z.looseObject({
  class: z.string(),
  uid: z.string(),
  paramMap: z.looseObject({}),
  defaultParamMap: z.looseObject({}).optional(),
});

export type Metadata = z.output<typeof METADATA>;

/** Python's JSON has NaN, the infinities and whole numbers of any size. */
export function toPythonJson(value: unknown): string {
  const isBare = (item: unknown): item is number | bigint =>
    typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item));
  const json = JSON.stringify(value, (_, item: unknown) => (isBare(item) ? `\0${item}` : item));
  return json.replace(/"\\u0000(NaN|-?Infinity|-?\d+)"/g, "$1");
}

/** Undefined for what is no JSON. */
export function fromPythonJson(json: string): unknown {
  const tokens = /"(?:[^"\\]|\\.)*"|NaN|-?Infinity|-?\d[\d.eE+-]*/g;
  const isBare = (token: string): boolean =>
    /^(NaN|-?Infinity)$/.test(token) ||
    (/^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)));
  try {
    const marked = json.replace(tokens, (token) => (isBare(token) ? `"\\u0000${token}"` : token));
    return JSON.parse(marked, (_, item: unknown) => {
      if (typeof item !== "string" || !item.startsWith("\0") || !isBare(item.slice(1))) return item;
      return /\d/.test(item) ? BigInt(item.slice(1)) : Number(item.slice(1));
    });
  } catch {
    return undefined;
  }
}

export type Write = (folder: Folder) => Promise<void>;

/** What can be saved. It gives its writer, or refuses before anything is written. */
export interface Saveable {
  readonly uid: string;
  writer(): Write;
}

export function saveable(stage: object): Saveable {
  if ("writer" in stage && "uid" in stage) return stage as Saveable;
  throw new InputError(
    `A ${stage.constructor.name} that is not MLlib's cannot be saved in MLlib's format. Save that stage by itself, and the others as a pipeline`,
  );
}

/** Writes aside and then swaps, where MLlib would delete whatever is there before it writes. */
export async function save(
  stage: Saveable,
  spark: SparkSession,
  name: string,
  { overwrite: given, ...options }: SaveOptions = {},
): Promise<void> {
  const { overwrite } = parseOptions(z.object({ overwrite: flag().default(false) }), {
    overwrite: given,
  });
  const write = stage.writer();
  const location = resolvePath(name, spark.workingFolder);
  // It takes no signal: a swap that has begun must finish, and a cancelled save must clean up.
  const files = new ClusterFiles(spark);
  let path: string;
  try {
    [path] = await files.resolve([location]);
  } catch (cause) {
    if (!(cause instanceof NoFileAccessError)) throw cause;
    if (!(await anyMatch(spark, literalPath(location), options)))
      return write(new Folder(spark, location, options));
    throw new InputError(
      `${quoteWhole(name)} already exists, and cannot be replaced safely. ${cause.message}. Give another path`,
      { cause },
    );
  }
  const place = new ClusterFolder(files, path, { name, overwrite });
  await tidy(place);
  if (!overwrite && (await files.exists(`${path}/${MARK_FILE}`))) {
    throw new InputError(`${place.label} already exists; { overwrite: true } replaces it`);
  }
  await place.check();
  const draft = await Draft.open(place);
  try {
    await write(new Folder(spark, draft.path, options));
    await Draft.publish([draft]);
  } finally {
    await draft.discard();
  }
}

type Read = (folder: Folder, metadata: Metadata) => Promise<object>;

/** By the last part of a class's name, which Scala and Python share. Each class adds itself. */
export const READERS = new Map<string, Read>();

/** Reads whatever was saved in a folder, or only the class that is `expected`. */
export async function read(folder: Folder, expected?: string): Promise<object> {
  const metadata = await folder.readMetadata();
  const name = /^(?:org\.apache\.spark|pyspark)\.ml\.(?:\w+\.)?(\w+)$/.exec(metadata.class)?.[1];
  const reader = READERS.get(name ?? "");
  const found = `${quoteWhole(folder.path)} holds a ${name ?? quoteWhole(metadata.class)}`;
  if (expected && name !== expected) throw new InputError(`${found}, not a ${expected}`);
  if (!reader) throw new InputError(`${found}, which Spark Connect does not serve`);
  return reader(folder, metadata);
}

/** Gives `build` a way to read parts, and closes those that were read if it fails. */
export async function readParts<Whole>(
  build: (part: (folder: Folder) => Promise<object>, parts: readonly object[]) => Promise<Whole>,
): Promise<Whole> {
  const parts: object[] = [];
  try {
    return await build(async (folder) => parts[parts.push(await read(folder)) - 1], parts);
  } catch (error) {
    await closeAll(parts, { quietly: true });
    throw error;
  }
}
