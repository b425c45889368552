import { InputError } from "../../common/input-error.js";
import type { Field } from "../../dataframe/index.js";
import { unwrap } from "../formats/json/unwrap.js";
import { isRecord } from "../formats/json/values.js";
import type { RawCell } from "../table.js";
import { typedFrame, type RawFrame } from "./raw-frame.js";
import { COPY_IT, type RemoteSource } from "./source.js";

/** Has Spark read JSON whose rows are objects: one on each line, one in each file, or all in a list. */
export async function jsonFrame(source: RemoteSource, head: string): Promise<RawFrame> {
  const { spark, input, within, action } = source;
  const multiLine = spansLines(source, head.trim());
  const options = { multiLine, mode: "FAILFAST", basePath: within };
  const frame = spark.read.format("json").load(input, options);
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
  if (/^\[\s*\{/.test(head)) return true;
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
