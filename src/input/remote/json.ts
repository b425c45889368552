import { InputError } from "../../common/input-error.js";
import { F, type Field } from "../../dataframe/index.js";
import { unwrap } from "../formats/json/unwrap.js";
import { isRecord } from "../formats/json/values.js";
import type { RawCell } from "../table.js";
import { typedFrame, type RawFrame } from "./raw-frame.js";
import {
  AS_LISTED,
  collectCells,
  COPY_IT,
  FILE,
  withFile,
  type ListedSource,
  type RemoteSource,
} from "./source.js";

/** In valid JSON, only two values side by side have no comma between them. */
const SIDE_BY_SIDE = String.raw`[\]}]\s*+[\[{]`;
const STRING = String.raw`"(?:[^"\\]++|\\.)*+"`;

/** Has Spark read JSON whose rows are objects: one or a list of them on each line, or in each file. */
export async function jsonFrame(source: ListedSource, start: Buffer): Promise<RawFrame> {
  const { spark, patterns, action } = source;
  const head = start.toString().trim();
  const multiLine = spansLines(source, head);
  // Of each line or file, Spark reads the first value and drops the rest without a word.
  const text = F.col("value");
  const crowded = withFile(spark.read.text(patterns, { ...AS_LISTED, wholetext: multiLine })).where(
    text.rlike(SIDE_BY_SIDE).and(F.regexp_replace(text, STRING, "0").rlike(SIDE_BY_SIDE)),
  );
  const uri = (await collectCells(source, crowded, [F.col(FILE)])).at(0)?.[0];
  const file = source.files.find((one) => one.uri === uri);
  if (file) {
    throw new InputError(
      `Spark cannot read ${file.label}, whose JSON values do not each have a line of their own. ` +
        `Save it as JSON Lines, or ${COPY_IT}`,
    );
  }
  const frame = withFile(spark.read.json(patterns, { ...AS_LISTED, multiLine, mode: "FAILFAST" }));
  const { fields } = await frame.schema(action);
  const raw = typedFrame(frame, fields, "json");

  // Spark sorts the keys, and the client keeps them as they come.
  const places = keyPlaces(fields, head, 0);
  const order = [...raw.names.keys()].sort((a, b) => places[a] - places[b]);
  return {
    ...raw,
    names: order.map((at) => raw.names[at]),
    columns: order.map((at) => raw.columns[at]),
  };
}

/** Throws for a shape that Spark would take for one row, or for none. */
function spansLines({ label, context }: RemoteSource, head: string): boolean {
  const whole = parsed(head);
  const isOneRow = isRecord(whole) && !unwrap(whole, label, { ...context, warnings: new Set() });
  if (isOneRow) return head.includes("\n");
  if (/^\[\s*\{/.test(head)) return !/^.*\]\s*(\n\s*\[|$)/.test(head);
  if (whole === undefined && /^\{.*\}\s*[\r\n]/.test(head)) return false;
  const shape = head.startsWith("[")
    ? "a list whose rows are no objects"
    : "a whole table inside one object, as pandas and web APIs write it";
  throw new InputError(
    `Spark cannot read ${label}, which is JSON with ${shape}. Save it as JSON Lines, or ${COPY_IT}`,
  );
}

function parsed(text: string): RawCell {
  try {
    return JSON.parse(text) as RawCell;
  } catch {
    return undefined;
  }
}

/** For each flattened column, where its key first stands in the text. */
function keyPlaces(fields: readonly Field[], text: string, from: number): number[] {
  return fields.flatMap(({ name, type }) => {
    const key = JSON.stringify(name).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const found = text.slice(from).search(new RegExp(`${key}\\s*:`));
    const place = found < 0 ? text.length : from + found;
    return type.kind === "struct" ? keyPlaces(type.fields, text, place) : [place];
  });
}
