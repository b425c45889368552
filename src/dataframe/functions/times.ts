import { builtin } from "./define/builtin.js";
import type { Integral, Numeric, Text, TextValue, Time } from "./define/inputs.js";
import type { MaybeNull, NeverNull } from "./define/results.js";

// Times of day. Some servers have them only when `spark.sql.timeType.enabled` is true.

type FromCount = MaybeNull<[col: Integral], "time">;
type ToCount = MaybeNull<[col: Time], "long">;

/** `precision` is the number of digits after the second, 6 by default. */
export const current_time: NeverNull<[precision?: number], "time"> = builtin("current_time", {
  since: "4.1",
});
export const make_time: MaybeNull<[hour: Integral, minute: Integral, second: Numeric], "time"> =
  builtin("make_time", { since: "4.1" });
/** Parses text, in ISO form or in a format such as "HH.mm". */
export const to_time: MaybeNull<[col: Text, format?: TextValue], "time"> = builtin("to_time", {
  literals: [1],
  since: "4.1",
});
/** Gives null for text that does not parse. */
export const try_to_time: typeof to_time = builtin("try_to_time", { literals: [1], since: "4.1" });
/** The number of whole units, such as "minute", from `start` to `end`. */
export const time_diff: MaybeNull<[unit: TextValue, start: Time, end: Time], "long"> = builtin(
  "time_diff",
  { literals: [0], since: "4.1" },
);
/** The start of the unit, such as "hour", that holds the time. */
export const time_trunc: MaybeNull<[unit: TextValue, col: Time], "time"> = builtin("time_trunc", {
  literals: [0],
  since: "4.1",
});

// To and from counts since midnight.
export const time_from_seconds: MaybeNull<[col: Numeric], "time"> = builtin("time_from_seconds", {
  since: "4.2",
});
export const time_from_millis: FromCount = builtin("time_from_millis", { since: "4.2" });
export const time_from_micros: FromCount = builtin("time_from_micros", { since: "4.2" });
export const time_to_seconds: MaybeNull<[col: Time], "decimal"> = builtin("time_to_seconds", {
  since: "4.2",
});
export const time_to_millis: ToCount = builtin("time_to_millis", { since: "4.2" });
export const time_to_micros: ToCount = builtin("time_to_micros", { since: "4.2" });
