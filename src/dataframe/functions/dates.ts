import type { ColumnOf } from "../column/index.js";
import type { IntervalKind } from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type { DateLike, Datetime, Integral, NullFrom, TextValue, Time } from "./define/inputs.js";
import type {
  InputKind,
  MaybeNull,
  NeverNull,
  NullIfNull,
  NullOf,
  Result,
} from "./define/results.js";

type DatePart = NullIfNull<[col: DateLike], "int">;
type AddDays = NullIfNull<[start: DateLike, days: Integral], "date">;

/** Today in the session's time zone. */
export const current_date: NeverNull<[], "date"> = builtin("current_date");
export const curdate: typeof current_date = builtin("curdate");

export const year: DatePart = builtin("year");
export const quarter: DatePart = builtin("quarter");
/** From 1 for January. */
export const month: DatePart = builtin("month");
/** The ISO week, from 1. */
export const weekofyear: DatePart = builtin("weekofyear");
export const dayofyear: DatePart = builtin("dayofyear");
export const dayofmonth: DatePart = builtin("dayofmonth");
export const day: DatePart = builtin("day");
/** From 1 for Sunday to 7 for Saturday. */
export const dayofweek: DatePart = builtin("dayofweek");
/** From 0 for Monday to 6 for Sunday. */
export const weekday: DatePart = builtin("weekday");
/** Three letters, such as "Jan". */
export const monthname: NullIfNull<[col: DateLike], "string"> = builtin("monthname");
/** Three letters, such as "Mon". */
export const dayname: typeof monthname = builtin("dayname");

type Extraction = <Field extends TextValue, A extends Datetime | Time | AnyInterval>(
  field: Field,
  col: A,
) => Result<FieldKind<Field, InputKind<A>>, NullOf<A, DateLike | NullFrom<"time">>>;
type AnyInterval = ColumnOf<IntervalKind>;

// Seconds come with their fraction, and most fields of an interval are bytes.
type FieldKind<Field, K> = Field extends string
  ? string extends Field
    ? "unknown"
    : Lowercase<Field> extends "s" | `sec${string}`
      ? "decimal"
      : K extends IntervalKind | "unknown"
        ? "unknown"
        : "int"
  : "unknown";

/** A field, such as "year" or "second", of a date, timestamp, time or interval. */
export const extract: Extraction = builtin("extract", { literals: [0] });
export const date_part: Extraction = builtin("date_part", { literals: [0] });
export const datepart: Extraction = builtin("datepart", { literals: [0] });

export const make_date: MaybeNull<[year: Integral, month: Integral, day: Integral], "date"> =
  builtin("make_date");
/** Parses text, in ISO form or in a format such as "dd/MM/yyyy". */
export const to_date: MaybeNull<[col: Datetime, format?: TextValue], "date"> = builtin("to_date", {
  literals: [1],
});
/** Gives null for text that does not parse. */
export const try_to_date: typeof to_date = builtin("try_to_date", { literals: [1], since: "4.1" });
/** Formats with a pattern such as "yyyy-MM-dd HH:mm". */
export const date_format: NullIfNull<[col: Datetime, format: TextValue], "string"> = builtin(
  "date_format",
  { literals: [1] },
);
/** Days since 1970-01-01. */
export const unix_date: NullIfNull<[col: ColumnOf<"date"> | string], "int"> = builtin("unix_date");
export const date_from_unix_date: NullIfNull<[days: Integral], "date"> =
  builtin("date_from_unix_date");

export const date_add: AddDays = builtin("date_add");
export const dateadd: AddDays = builtin("dateadd");
export const date_sub: AddDays = builtin("date_sub");
/** A day that the new month lacks becomes its last. */
export const add_months: NullIfNull<[start: DateLike, months: Integral], "date"> =
  builtin("add_months");
/** The number of days from `start` to `end`. */
export const datediff: NullIfNull<[end: DateLike, start: DateLike], "int"> = builtin("datediff");
export const date_diff: typeof datediff = builtin("date_diff");
/** The months from `start` to `end`, rounded to 8 places unless `roundOff` is false. */
export const months_between: NullIfNull<
  [end: Datetime, start: Datetime, roundOff?: boolean],
  "double"
> = builtin("months_between");
/** The last day of the month. */
export const last_day: NullIfNull<[col: DateLike], "date"> = builtin("last_day");
/** The first later date that falls on a day of the week, such as "Mon". */
export const next_day: MaybeNull<[col: Datetime, dayOfWeek: TextValue], "date"> = builtin(
  "next_day",
  { literals: [1] },
);
/** The first day of the "year", "quarter", "month" or "week". */
export const trunc: MaybeNull<[col: Datetime, unit: TextValue], "date"> = builtin("trunc", {
  literals: [1],
});
