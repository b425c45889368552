import type { ColumnOf } from "../column/index.js";
import type {
  DatetimeKind,
  DifferenceKind,
  ProductKind,
  QuotientKind,
  SumKind,
  WiderKind,
} from "../types/index.js";
import { builtin } from "./define/builtin.js";
import type { Numeric, NumericOrInterval } from "./define/inputs.js";
import type { InputKind, Result } from "./define/results.js";

type Addend = NumericOrInterval | ColumnOf<DatetimeKind | "calendarInterval"> | Date;
type Remainder = <A extends Numeric, B extends Numeric>(
  dividend: A,
  divisor: B,
) => Result<WiderKind<InputKind<A>, InputKind<B>>>;

/** The remainder, never negative for a positive divisor. */
export const pmod: Remainder = builtin("pmod", { commonType: true });
/** The remainder, or null for a divisor of 0. */
export const try_mod: Remainder = builtin("try_mod", { commonType: true });
/** The sum, or null on overflow. */
export const try_add: <A extends Addend, B extends Addend>(
  left: A,
  right: B,
) => Result<SumKind<InputKind<A>, InputKind<B>>> = builtin("try_add", { commonType: true });
/** The difference, or null on overflow. */
export const try_subtract: <A extends Addend, B extends Addend>(
  left: A,
  right: B,
) => Result<DifferenceKind<InputKind<A>, InputKind<B>>> = builtin("try_subtract", {
  commonType: true,
});
/** The product, or null on overflow. */
export const try_multiply: <A extends NumericOrInterval, B extends NumericOrInterval>(
  left: A,
  right: B,
) => Result<ProductKind<InputKind<A>, InputKind<B>>> = builtin("try_multiply", {
  commonType: true,
});
/** The quotient, or null for a divisor of 0. */
export const try_divide: <A extends NumericOrInterval, B extends Numeric>(
  dividend: A,
  divisor: B,
) => Result<QuotientKind<InputKind<A>, InputKind<B>>> = builtin("try_divide", { commonType: true });
