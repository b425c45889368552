import { createHash } from "node:crypto";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import {
  F,
  isNested,
  T,
  toDdl,
  type Column,
  type DataFrame,
  type Field,
} from "../../dataframe/index.js";
import { nameKey } from "../../input/column-names.js";
import { ADDED_COLUMNS } from "../output/csv.js";
import type { Ledger, OutputColumn } from "./ledger.js";

/** The column that a reader of the assignments gets from the parts' names. */
export const PART_COLUMN = "source_file";

const TEXT = toDdl(T.string);
/** A folder's name has 255 bytes at most, and Spark's escapes make three of some characters. */
const LONGEST_PART = 200;

/** The part for a file's rows: its name, in ASCII for servers that take no other, and not yet taken. */
export function newPart(fileName: string, taken: Pick<ReadonlySet<string>, "has">): string {
  let name = fileName.replace(/[^ -}]+|%/g, (text) =>
    Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
  if (name.replace(/[^\w.-]/g, "%00").length > LONGEST_PART) {
    const hash = createHash("sha256").update(fileName).digest("hex").slice(0, 16);
    name = `${hash}-${name.slice(-LONGEST_PART / 4)}`;
  }
  let part = name;
  for (let copy = 2; taken.has(part); copy++) part = `${name}~${copy}`;
  return part;
}

interface Conforming extends ActionOptions {
  /** Whether the input's columns become text, since their types are guesses that vary by file. */
  readonly asText: boolean;
  readonly warn: (warning: string) => void;
}

/**
 * A file's labelled rows with the columns that earlier files gave the assignments, so that all the
 * parts can be read as one table. A column that is new, or has a new type, is added at the end.
 */
export async function conformed(
  rows: DataFrame,
  ledger: Ledger,
  { asText, warn, ...action }: Conforming,
): Promise<DataFrame> {
  const { fields } = await rows.schema(action);
  const before = ledger.columns;
  const columns = [...before];
  const cells = new Map<OutputColumn, Column>();
  for (const field of fields) {
    const key = nameKey(field.name);
    const isOurs = ADDED_COLUMNS.some((added) => nameKey(added) === key);
    const type = asText && !isOurs ? TEXT : toDdl(field.type);
    const fitting = (wanted: string): OutputColumn | undefined =>
      columns.find((column) => column.key === key && column.type === wanted);
    let column = fitting(type) ?? fitting(TEXT);
    if (!column) {
      column = { key, type, name: freeName(field, columns) };
      columns.push(column);
      if (before.length > 0) warn(newColumnWarning(field, column));
    }
    cells.set(column, column.type === TEXT ? textOf(field) : named(field.name));
  }
  // The columns are noted before any part has them, also when another file has just added them.
  await (columns.length > before.length ? ledger.append({ columns }) : ledger.flush());
  return rows.select(
    columns.map((column) =>
      (cells.get(column) ?? F.lit(null).cast(column.type)).alias(column.name),
    ),
  );
}

function freeName({ name, type }: Field, columns: readonly OutputColumn[]): string {
  const taken = new Set(columns.map((column) => nameKey(column.name)));
  let free = nameKey(name) === PART_COLUMN ? `input_${name}` : name;
  while (taken.has(nameKey(free))) free = `${free}_${type.kind}`;
  return free;
}

function textOf({ name, type }: Field): Column {
  return isNested(type) ? F.to_json(named(name)) : named(name).cast(T.string);
}

function newColumnWarning(field: Field, column: OutputColumn): string {
  const as = column.name === field.name ? "" : ` as ${quote(column.name)}`;
  return `Earlier files had no column ${quote(field.name)} of the type ${column.type}, so it is added at the end${as}. Spark reads it with the option mergeSchema`;
}
