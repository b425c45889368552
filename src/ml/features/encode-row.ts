import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { categoryCoder, type Scalar } from "./category-key.js";
import { BLANK, sameName } from "./feature.js";
import type { Feature, FeatureOf, RowLayout, Slot } from "./feature.js";
import { missingCodes, presentText } from "./missing-values.js";
import { tfidfVector } from "./tfidf.js";

/** Values by column name. */
export type InputValues = Readonly<Record<string, unknown>>;

type Writer = (value: unknown, raw: Float64Array, start: number) => void;

/** For each feature, in the model's order, its values in some rows. */
export type FeatureColumns = readonly (Float64Array | readonly unknown[])[];

/** Writes one row's numbers, unscaled, into `raw`. NaN is a missing value. */
type Encoder<Row> = (row: Row, raw: Float64Array) => void;

/** Does for one object on the client what `encodeFeatures` does in a plan. */
export function rowEncoder(layout: RowLayout): Encoder<InputValues> {
  const slots = writableSlots(layout);
  return (row, raw) => {
    for (const { name, start, write, writeMissing } of slots) {
      const value = valueOf(row, name);
      if (value === null || value === undefined) writeMissing(raw);
      else write(value, raw, start);
    }
  };
}

/** The same for rows that come as columns. The encoder that it gives takes a row's index. */
export function columnsEncoder(layout: RowLayout): (columns: FeatureColumns) => Encoder<number> {
  const slots = writableSlots(layout);
  return (columns) => {
    const needsNoConversion = ({ isPlainNumber, column }: WritableSlot): boolean =>
      isPlainNumber && columns[column] instanceof Float64Array;
    const copied = slots.filter(needsNoConversion);
    const numbers = copied.map(({ column }) => columns[column] as Float64Array);
    const starts = Int32Array.from(copied, ({ start }) => start);
    const others = slots.filter((slot) => !needsNoConversion(slot));
    return (row, raw) => {
      for (let at = 0; at < starts.length; at++) raw[starts[at]] = numbers[at][row];
      for (const { start, column, write, writeMissing } of others) {
        const values = columns[column];
        const value: unknown = values[row];
        const isMissing = Array.isArray(values)
          ? value === null || value === undefined
          : Number.isNaN(value);
        if (isMissing) writeMissing(raw);
        else write(value, raw, start);
      }
    };
  };
}

interface WritableSlot extends Pick<Slot, "start"> {
  readonly name: string;
  /** The feature's index in `FeatureColumns`. */
  readonly column: number;
  readonly isPlainNumber: boolean;
  readonly write: Writer;
  readonly writeMissing: (raw: Float64Array) => void;
}

function writableSlots({ features, slots }: RowLayout): WritableSlot[] {
  const columns = new Map(features.map((feature, column) => [feature, column]));
  return slots.map(({ feature, start, width }) => {
    const write = writerFor(feature);
    return {
      name: feature.name,
      start,
      column: Number(columns.get(feature)),
      isPlainNumber: feature.kind === "number" && missingCodes(feature).length === 0,
      write,
      writeMissing:
        "blank" in feature && feature.blank
          ? (raw) => write(BLANK, raw, start)
          : (raw) => raw.fill(NaN, start, start + width),
    };
  });
}

/** As in a frame, a name that differs only by case will do. */
export function valueOf(row: InputValues, name: string): unknown {
  if (name in row && typeof row[name] !== "function") return row[name];
  const key = Object.keys(row).find((other) => sameName(other, name));
  if (key === undefined) throw new InputError(`The row has no column ${quote(name)}`);
  return row[key];
}

function writerFor(feature: Feature): Writer {
  switch (feature.kind) {
    case "number": {
      const codes = missingCodes(feature);
      return (value, raw, start) => {
        const isMissing = typeof value === "string" && presentText(value, feature) === null;
        const number = isMissing ? NaN : toNumber(value, feature);
        raw[start] = codes.includes(number) ? NaN : number;
      };
    }
    case "vector":
      return (value, raw, start) => raw.set(toVector(value, feature), start);
    case "text":
      return (value, raw, start) => {
        const written = String(toScalar(value, feature));
        const present = feature.tidied ? presentText(written, feature) : written;
        const text = present ?? (feature.blank ? BLANK : null);
        if (text === null) raw.fill(NaN, start, start + feature.terms.length);
        else raw.set(tfidfVector(text, feature), start);
      };
    case "category": {
      const codeOf = categoryCoder(feature);
      return (value, raw, start) => (raw[start] = codeOf(toScalar(value, feature)));
    }
  }
}

/** Where the comma is the decimal mark, this may be a whole number. */
const THOUSANDS = /^\s*[+-]?[1-9]\d{0,2}\.\d{3}\s*$/;

function toNumber(value: unknown, feature: Feature): number {
  const { name } = feature;
  if (typeof value === "number") return value;
  if (value === null || value === undefined) return NaN;
  if (typeof value === "bigint" || typeof value === "boolean") return Number(value);
  if (
    typeof value === "string" &&
    "decimal" in feature &&
    feature.decimal &&
    THOUSANDS.test(value)
  ) {
    throw new InputError(
      `Column ${quote(name)} was fitted with decimal commas, so the text ${quote(value)} has two readings. Pass it as a number`,
    );
  }
  // Decimals come from Spark as strings.
  const parsed = typeof value === "string" && value.trim() !== "" ? Number(value) : NaN;
  if (!Number.isNaN(parsed)) return parsed;
  const shown = typeof value === "string" ? quote(value) : `a value of type ${typeof value}`;
  throw new InputError(`Column ${quote(name)} must hold numbers, got ${shown}`);
}

function toVector(value: unknown, feature: FeatureOf<"vector">): number[] {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = isList ? Array.from(value as ArrayLike<unknown>) : undefined;
  if (items?.length === feature.length) return items.map((item) => toNumber(item, feature));
  const rule = `must hold arrays of ${feature.length} numbers`;
  throw new InputError(`Column ${quote(feature.name)} ${rule}, got ${items?.length ?? "no array"}`);
}

function toScalar(value: unknown, { name }: Feature): Scalar {
  if (["string", "number", "bigint", "boolean"].includes(typeof value)) return value as Scalar;
  throw new InputError(`Column ${quote(name)} must hold text, got a value of type ${typeof value}`);
}
