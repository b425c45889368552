import type { Column, ColumnOf } from "../column/index.js";
import type { Kind, StructType, TypeOfKind } from "../types/index.js";
import { current_timezone } from "./context.js";
import { converting, toLiteral } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type {
  Datetime,
  Integral,
  Interval,
  NullFrom,
  Numeric,
  StructInput,
  TextValue,
  Time,
} from "./define/inputs.js";
import type {
  InputKind,
  InputType,
  MaybeNull,
  NeverNull,
  NullIfNull,
  NullIn,
  NullOf,
  Result,
  TimestampKind,
} from "./define/results.js";

type Parser<K extends Kind> = MaybeNull<[col: Datetime | Numeric, format?: TextValue], K>;
type ToEpoch = NullIfNull<[col: ColumnOf<"timestamp"> | string | Date], "long">;
type FromEpoch = NullIfNull<[col: Integral], "timestamp">;

/** When the query started. */
export const current_timestamp: NeverNull<[], "timestamp"> = builtin("current_timestamp");
export const now: typeof current_timestamp = builtin("now");
/** When the query started, on the clock of the session's time zone. */
export const localtimestamp: NeverNull<[], "timestampNtz"> = builtin("localtimestamp");

type ClockPart = NullIfNull<[col: Datetime | Time | NullFrom<"time">], "int">;

export const hour: ClockPart = builtin("hour");
export const minute: ClockPart = builtin("minute");
export const second: ClockPart = builtin("second");

/** Parses text, in ISO form or in a format such as "dd/MM/yyyy HH:mm". */
export const to_timestamp: Parser<"timestamp"> = builtin("to_timestamp", { literals: [1] });
/** Gives null for text that does not parse. */
export const try_to_timestamp: Parser<"timestamp"> = builtin("try_to_timestamp", { literals: [1] });
export const to_timestamp_ltz: Parser<"timestamp"> = builtin("to_timestamp_ltz", { literals: [1] });
export const to_timestamp_ntz: Parser<"timestampNtz"> = builtin("to_timestamp_ntz", {
  literals: [1],
});

type Fields = [
  year: Integral,
  month: Integral,
  day: Integral,
  hour: Integral,
  minute: Integral,
  second: Numeric,
];
type Maker<K extends Kind, Zone extends unknown[]> = MaybeNull<
  [...Fields, ...Zone] | [date: Datetime, time: Time, ...Zone],
  K
>;
type Zoned = Maker<"timestamp", [zone?: TextValue]>;

const ZONED: Definition = {
  adapt: (args) => (args.length === 3 ? converting({ 2: toLiteral })(args) : args),
  literals: [6],
  formsSince: { 2: "4.1", 3: "4.1" },
};
const UNZONED: Definition = { formsSince: { 2: "4.1" } };

/** A timestamp from six fields, or from a date and a time. The zone is the session's by default. */
export const make_timestamp: Zoned = builtin("make_timestamp", ZONED);
export const make_timestamp_ltz: Zoned = builtin("make_timestamp_ltz", ZONED);
export const make_timestamp_ntz: Maker<"timestampNtz", []> = builtin("make_timestamp_ntz", UNZONED);
/** Gives null for fields that are out of range. */
export const try_make_timestamp: Zoned = builtin("try_make_timestamp", ZONED);
export const try_make_timestamp_ltz: Zoned = builtin("try_make_timestamp_ltz", ZONED);
export const try_make_timestamp_ntz: Maker<"timestampNtz", []> = builtin(
  "try_make_timestamp_ntz",
  UNZONED,
);

// To and from counts since 1970-01-01 UTC.
export const unix_seconds: ToEpoch = builtin("unix_seconds");
export const unix_millis: ToEpoch = builtin("unix_millis");
export const unix_micros: ToEpoch = builtin("unix_micros");
export const timestamp_seconds: NullIfNull<
  [col: Numeric | NullFrom<"float" | "double">],
  "timestamp"
> = builtin("timestamp_seconds");
export const timestamp_millis: FromEpoch = builtin("timestamp_millis");
export const timestamp_micros: FromEpoch = builtin("timestamp_micros");
/** Seconds since 1970, now by default. Text is read as "yyyy-MM-dd HH:mm:ss" or in `format`. */
export const unix_timestamp: MaybeNull<[col?: Datetime, format?: TextValue], "long"> = builtin(
  "unix_timestamp",
  { literals: [1] },
);
export const to_unix_timestamp: MaybeNull<[col: Datetime, format?: TextValue], "long"> = builtin(
  "to_unix_timestamp",
  { literals: [1] },
);
/** Seconds since 1970 as text, in the session's time zone. */
export const from_unixtime: MaybeNull<[col: Numeric, format?: TextValue], "string"> = builtin(
  "from_unixtime",
  { literals: [1] },
);

/** Shifts a timestamp so that its UTC clock reads as the zone's. */
export const from_utc_timestamp: NullIfNull<[col: Datetime, zone: TextValue], "timestamp"> =
  builtin("from_utc_timestamp", { literals: [1] });
/** The reverse of `from_utc_timestamp`. */
export const to_utc_timestamp: typeof from_utc_timestamp = builtin("to_utc_timestamp", {
  literals: [1],
});
/** A clock reading in one zone as it reads in another. A null `from` is the session's zone. */
export const convert_timezone: MaybeNull<
  [from: TextValue | null, to: TextValue, col: Datetime],
  "timestampNtz"
> = builtin("convert_timezone", {
  literals: [0, 1],
  adapt: ([from, ...rest]) => [from ?? current_timezone(), ...rest],
});

/** The start of the unit, such as "month" or "hour", that holds the timestamp. */
export const date_trunc: MaybeNull<[unit: TextValue, col: Datetime], "timestamp"> = builtin(
  "date_trunc",
  { literals: [0] },
);
/** Adds a number of units, such as "day" or "minute". */
export const timestamp_add: <N extends Integral, A extends Datetime>(
  unit: string,
  quantity: N,
  col: A,
) => Result<TimestampKind<InputKind<A>>, NullOf<N> | NullOf<A, Datetime>> = builtin(
  "timestampadd",
  { literals: [0] },
);
/** The number of whole units, such as "day" or "minute", from `start` to `end`. */
export const timestamp_diff: NullIfNull<[unit: TextValue, start: Datetime, end: Datetime], "long"> =
  builtin("timestampdiff", { literals: [0] });
/** The start of the bucket that holds the timestamp. Buckets are counted from 1970 or `origin`. */
export const time_bucket: <Args extends [size: Interval, col: Datetime, origin?: Datetime]>(
  ...args: Args
) => Result<TimestampKind<InputKind<Args[1]>>, NullIn<Args, [Interval, Datetime, Datetime]>> =
  builtin("time_bucket", {
    since: "4.2",
  });

type Bound<A> = TypeOfKind<TimestampKind<InputKind<A>>>;
type Span<A, Name extends string> = Column<
  StructType<{ start: Bound<A>; end: Bound<A> }, false>,
  Name
>;

/** A key for `groupBy`: windows of a duration like "10 minutes", which overlap when `slide` is less. */
export const window: <A extends Datetime>(
  col: A,
  duration: string,
  slide?: string,
  offset?: string,
) => Span<A, "window"> = builtin("window", {
  literals: [1, 2, 3],
  adapt: ([col, duration, slide, offset]) => [col, duration, slide ?? duration, offset],
});
/** A key for `groupBy`: runs of rows that are less than `gap` apart. */
export const session_window: <A extends Datetime>(
  col: A,
  gap: TextValue | Interval,
) => Span<A, "session_window"> = builtin("session_window", { literals: [1] });
/** The last microsecond of a window that was grouped by. */
export const window_time: <A extends StructInput>(
  window: A,
) => Result<InputType<A> extends StructType<infer Fields> ? Fields["end"] : "unknown"> =
  builtin("window_time");
