import type { Timestamp } from "../values/timestamp.js";
import type {
  AnySchema,
  ArrayType,
  DataType,
  MapType,
  MayBeAbsent,
  ScalarKind,
  Schema,
  StructType,
} from "./data-type.js";

export interface CalendarInterval {
  months: number;
  days: number;
  microseconds: bigint;
}

export type VariantValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Uint8Array
  | VariantValue[]
  | { [key: string]: VariantValue };

interface ScalarValues {
  boolean: boolean;
  byte: number;
  short: number;
  int: number;
  long: bigint;
  float: number;
  double: number;
  decimal: string;
  string: string;
  binary: Uint8Array;
  date: string;
  timestamp: Timestamp;
  timestampNtz: string;
  time: string;
  yearMonthInterval: number;
  dayTimeInterval: bigint;
  calendarInterval: CalendarInterval;
  variant: VariantValue;
  null: null;
}

/** What is accepted on the way in, where that is more than what comes out. */
interface ScalarInputs extends Omit<ScalarValues, "long" | "decimal" | "timestamp"> {
  long: bigint | number;
  decimal: string | number | bigint;
  timestamp: Date;
}

type NullOf<D extends DataType> = D["nullable"] extends false ? never : null;

/** The JavaScript value of a Spark type. It distributes, so generic code gets its constraint's. */
export type Value<D extends DataType> = D extends unknown
  ? PresentOrNull<D> | (D extends MayBeAbsent ? undefined : never)
  : never;

type PresentOrNull<D extends DataType> = DataType extends D ? unknown : Present<D> | NullOf<D>;

type Present<D extends DataType> = D extends { kind: ScalarKind | "decimal" }
  ? ScalarValues[D["kind"]]
  : D extends ArrayType
    ? Value<D["element"]>[]
    : D extends MapType
      ? Map<Value<D["key"]>, Value<D["value"]>>
      : D extends StructType
        ? Row<D["byName"]>
        : D extends { readonly storedAs: infer Stored extends StructType }
          ? Row<Stored["byName"]>
          : unknown;

/** A row of a frame with schema `S`. The `& {}` makes editors show it flat. */
export type Row<S extends AnySchema = Schema> = {
  -readonly [K in keyof S]: Value<S[K]>;
} & {};

/** The JavaScript values that can be sent as a Spark type. */
export type InputValue<D extends DataType> = DataType extends D
  ? unknown
  : PresentInput<D> | NullOf<D>;

type PresentInput<D extends DataType> = D extends { kind: ScalarKind | "decimal" }
  ? ScalarInputs[D["kind"]]
  : D extends ArrayType
    ? readonly InputValue<D["element"]>[]
    : D extends MapType
      ? ReadonlyMap<InputValue<D["key"]>, InputValue<D["value"]>>
      : D extends StructType
        ? InputRow<D["byName"]>
        : unknown;

/** A row to send. Nullable columns may be left out. */
export type InputRow<S extends AnySchema = Schema> = {
  readonly [K in keyof S as S[K]["nullable"] extends false ? K : never]: InputValue<S[K]>;
} & {
  readonly [K in keyof S as S[K]["nullable"] extends false ? never : K]?: InputValue<S[K]>;
};
