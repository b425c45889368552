import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { unescape } from "node:querystring";
import { quoteWhole } from "../../common/wording.js";
import { F } from "../../dataframe/index.js";
import { BY_GLOB, chooseDataFiles, inReadingOrder } from "../listing/data-files.js";
import { formatByExtension } from "../files/detect-format.js";
import type { LocalFiles } from "../listing/locate.js";
import type { Scratch } from "../files/scratch.js";
import { sourceFile } from "../files/source-file.js";
import { MIB } from "../limits.js";
import { withoutAuthority, withoutSecrets } from "../paths.js";
import type { RemoteSource } from "./source.js";

/** What people make by hand, with titles, totals and notes, is nearly always within this. */
const MOST_FETCHED = { bytes: 8 * MIB, files: 100 };

export interface Fetched {
  readonly copies: LocalFiles;
  readonly uris: readonly string[];
}

/** Spark reads these as the client does, whatever their size. */
export function isColumnar(format: string | undefined): format is "parquet" | "orc" {
  return format === "parquet" || format === "orc";
}

/** Copies a small input from the cluster, so that it is read by the very code that reads a local one. */
export async function fetchIfSmall(
  { spark, input, within, kind, label, context, action }: RemoteSource,
  scratch: Scratch,
): Promise<Fetched | undefined> {
  if (kind === "table" || isColumnar(context.options.format ?? formatByExtension(input)))
    return undefined;
  const files = spark.read.format("binaryFile").load(input, { recursiveFileLookup: true });
  const uri = F.input_file_name().alias("uri");
  const listed = await files
    .select(uri, "length")
    .limit(MOST_FETCHED.files + 1)
    .collect(action);
  const bytes = listed.reduce((sum, { length }) => sum + Number(length), 0);
  const isSmall = listed.length <= MOST_FETCHED.files && bytes <= MOST_FETCHED.bytes;
  if (!isSmall || listed.some((file) => isColumnar(formatByExtension(file.uri)))) return undefined;

  const root = segmentsOf(withoutSecrets(within ?? input));
  const found = new Map<string, { uri: string; content: Uint8Array }>();
  let isFolder = true;
  for (const file of await files.select(uri, "content").collect(action)) {
    const segments = segmentsOf(unescape(file.uri));
    const isInside =
      segments.length > root.length && root.every((name, at) => name === segments[at]);
    isFolder &&= isInside;
    const name = segments.slice(isInside ? root.length : 0).join("/");
    found.set(name, { uri: file.uri, content: file.content as Uint8Array });
  }
  const all = inReadingOrder([...found.keys()]);
  const chosen = isFolder
    ? chooseDataFiles(all, { label, howToChoose: BY_GLOB }, context.warnings)
    : all;
  if (chosen.length === 0) return undefined;

  const folder = scratch.file("fetched");
  const copies = chosen.map(async (name) => {
    const { uri: from, content } = found.get(name) as { uri: string; content: Uint8Array };
    const path = join(folder, name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, content);
    return {
      folders: isFolder ? name.split("/").slice(0, -1) : [],
      ...(await sourceFile(
        path,
        found.size === 1 && !isFolder ? label : quoteWhole(withoutSecrets(unescape(from))),
      )),
    };
  });
  return {
    copies: {
      kind: "files",
      files: await Promise.all(copies),
      copied: true,
    },
    uris: [...found.values()].map((file) => file.uri),
  };
}

/** The names along a URI's path, without any that would lead out of the folder of copies. */
function segmentsOf(uri: string): string[] {
  return withoutAuthority(uri)
    .split(/[/\\]/)
    .filter((name) => !/^\.{0,2}$/.test(name));
}
