import { builtin, type Definition } from "./define/builtin.js";
import type { DecimalLike, Integral } from "./define/inputs.js";
import type { MaybeNull, NullIfNull } from "./define/results.js";

type Months = [years?: Integral, months?: Integral];
type Days = [days?: Integral, hours?: Integral, minutes?: Integral, seconds?: DecimalLike];

/** A field that is left out is 0. */
const ZEROS: Definition = { defaults: [0, 0, 0, 0, 0, 0] };

export const make_ym_interval: NullIfNull<Months, "yearMonthInterval"> = builtin(
  "make_ym_interval",
  ZEROS,
);
export const make_dt_interval: NullIfNull<Days, "dayTimeInterval"> = builtin(
  "make_dt_interval",
  ZEROS,
);
/** An interval that keeps its months, days and time apart. */
export const make_interval: MaybeNull<[...Months, weeks?: Integral, ...Days], "calendarInterval"> =
  builtin("make_interval", ZEROS);
/** Gives null on overflow. */
export const try_make_interval: typeof make_interval = builtin("try_make_interval", ZEROS);
