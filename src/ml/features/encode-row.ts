import { InputError } from "../../common/input-error.js";
import {
  matchesByNumber,
  quoted,
  UNSEEN,
  type Feature,
  type FeatureOf,
  type RowLayout,
} from "./feature.js";
import { sameName } from "./fields.js";
import { tfidfVector } from "./text.js";

/** Values by column name. */
export type InputValues = Readonly<Record<string, unknown>>;

type Writer = (value: unknown, raw: Float64Array, start: number) => void;

/** For each feature, in the model's order, its values in some rows. */
export type FeatureColumns = readonly (Float64Array | readonly unknown[])[];

/** Writes the raw numbers of one row of some columns. NaN is a missing value. */
export type RowEncoder = (row: number, raw: Float64Array) => void;

/** Does on the client what `encodeFeatures` does in a plan. */
export function rowEncoder(layout: RowLayout): (columns: FeatureColumns) => RowEncoder {
  const places = new Map(layout.features.map((feature, column) => [feature, column]));
  const slots = layout.slots.map(({ feature, start, width }) => ({
    start,
    width,
    column: Number(places.get(feature)),
    isNumber: feature.kind === "number",
    write: writerFor(feature),
  }));
  return (columns) => {
    const isReady = ({ isNumber, column }: (typeof slots)[number]): boolean =>
      isNumber && columns[column] instanceof Float64Array;
    const ready = slots.filter(isReady);
    const numbers = ready.map(({ column }) => columns[column] as Float64Array);
    const starts = Int32Array.from(ready, ({ start }) => start);
    const others = slots.filter((slot) => !isReady(slot));
    return (row, raw) => {
      for (let at = 0; at < starts.length; at++) raw[starts[at]] = numbers[at][row];
      for (const { start, width, column, write } of others) {
        const values = columns[column];
        const value: unknown = values[row];
        const isGap = Array.isArray(values)
          ? value === null || value === undefined
          : Number.isNaN(value);
        if (isGap) raw.fill(NaN, start, start + width);
        else write(value, raw, start);
      }
    };
  };
}

/** One row as columns of one value each. */
export function columnsOf(row: InputValues, features: readonly Feature[]): FeatureColumns {
  return features.map(({ name }) => [valueOf(row, name)]);
}

/** As in a frame, a name that differs only by case will do. */
function valueOf(row: InputValues, name: string): unknown {
  if (name in row && typeof row[name] !== "function") return row[name];
  const key = Object.keys(row).find((other) => sameName(other, name));
  if (key === undefined) throw new InputError(`The row has no column ${quoted(name)}`);
  return row[key];
}

function writerFor(feature: Feature): Writer {
  switch (feature.kind) {
    case "number":
      return (value, raw, start) => (raw[start] = toNumber(value, feature));
    case "vector":
      return (value, raw, start) => raw.set(toVector(value, feature), start);
    case "text":
      return (value, raw, start) => raw.set(tfidfVector(toText(value, feature), feature), start);
    case "category":
      return categoryWriter(feature);
  }
}

function categoryWriter(feature: FeatureOf<"category">): Writer {
  const codeOfNumber = categoryCoder(feature, matchesByNumber(feature, true));
  const codeOfOther = categoryCoder(feature, matchesByNumber(feature, false));
  return (value, raw, start) => {
    const isNumber = typeof value === "number" || typeof value === "bigint";
    if (!isNumber) raw[start] = codeOfOther(value);
    else raw[start] = Number.isFinite(Number(value)) ? codeOfNumber(value) : NaN;
  };
}

function categoryCoder(
  feature: FeatureOf<"category">,
  byNumber: boolean,
): (value: unknown) => number {
  const keyOf = (value: unknown): number | string =>
    byNumber ? parseNumber(toText(value, feature)) : toText(value, feature);
  const codes = new Map(feature.values.map((value, code) => [keyOf(value), code]));
  return (value) => codes.get(keyOf(value)) ?? UNSEEN;
}

function toNumber(value: unknown, { name }: Feature): number {
  if (typeof value === "number") return value;
  if (value === null || value === undefined) return NaN;
  if (typeof value === "bigint" || typeof value === "boolean") return Number(value);
  // Decimals come from Spark as strings.
  const parsed = typeof value === "string" ? parseNumber(value) : NaN;
  if (!Number.isNaN(parsed)) return parsed;
  const shown = typeof value === "string" ? quoted(value) : `a value of type ${typeof value}`;
  throw new InputError(`Column ${quoted(name)} must hold numbers, got ${shown}`);
}

function parseNumber(text: string): number {
  return text.trim() === "" ? NaN : Number(text);
}

function toVector(value: unknown, feature: FeatureOf<"vector">): number[] {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = isList ? Array.from(value as ArrayLike<unknown>) : undefined;
  if (items?.length === feature.length) return items.map((item) => toNumber(item, feature));
  const rule = `must hold arrays of ${feature.length} numbers`;
  throw new InputError(
    `Column ${quoted(feature.name)} ${rule}, got ${items?.length ?? "no array"}`,
  );
}

function toText(value: unknown, { name }: Feature): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean") {
    return String(value);
  }
  throw new InputError(
    `Column ${quoted(name)} must hold text, got a value of type ${typeof value}`,
  );
}
