import type { Column } from "../column/index.js";
import { builtin } from "./define/builtin.js";
import type { Anything, Bool, Numeric, Orderable, TextValue } from "./define/inputs.js";
import type {
  CommonInput,
  InputKind,
  KeepsTypeOrNull,
  MaybeNull,
  NeverNull,
  NullIn,
  NullInAll,
  Result,
} from "./define/results.js";

export { when } from "../column/index.js";

type FirstPresent<Params extends unknown[]> = <Args extends Params>(
  ...args: Args
) => Result<CommonInput<Args>, NullInAll<Args>>;

/** The first argument that is not null. */
export const coalesce: FirstPresent<Anything[]> = builtin("coalesce", { commonType: true });
/** The first argument, or the second where that is null. */
export const ifnull: FirstPresent<[col: Anything, fallback: Anything]> = builtin("ifnull", {
  commonType: true,
});
export const nvl: typeof ifnull = builtin("nvl", { commonType: true });
/** The largest argument. Nulls are skipped. */
export const greatest: FirstPresent<Orderable[]> = builtin("greatest", { commonType: true });
/** The smallest argument. Nulls are skipped. */
export const least: FirstPresent<Orderable[]> = builtin("least", { commonType: true });

/** `ifPresent` where `col` is not null, and otherwise `ifNull`. */
export const nvl2: <A extends Anything, B extends Anything>(
  col: Anything,
  ifPresent: A,
  ifNull: B,
) => Column<CommonInput<[A, B]>> = builtin("nvl2");
/** Null where the two are equal, and otherwise the first. */
export const nullif: KeepsTypeOrNull<[col: Orderable, other: Orderable]> = builtin("nullif", {
  commonType: true,
});
export const nullifzero: KeepsTypeOrNull<[col: Numeric]> = builtin("nullifzero");
export const zeroifnull: <A extends Numeric>(col: A) => Result<CommonInput<[A, 0]>, false> =
  builtin("zeroifnull");
/** The first argument, or the second where that is NaN. */
export const nanvl: <A extends Numeric, B extends Numeric>(
  col: A,
  fallback: B,
) => Result<FloatingKind<InputKind<A> | InputKind<B>>, NullIn<[A, B]>> = builtin("nanvl");

type FloatingKind<K> = [K] extends ["float"]
  ? "float"
  : [K] extends ["float" | "unknown"]
    ? "unknown"
    : "double";

/** False for null. */
export const isnan: NeverNull<[col: Numeric], "boolean"> = builtin("isnan");
export const isnull: NeverNull<[col: Anything], "boolean"> = builtin("isnull");
export const isnotnull: NeverNull<[col: Anything], "boolean"> = builtin("isnotnull");
/** Equality under which null equals null. */
export const equal_null: NeverNull<[left: Orderable, right: Orderable], "boolean"> = builtin(
  "equal_null",
  { commonType: true },
);

/** Fails the query unless the condition is true. */
export const assert_true: MaybeNull<[condition: Bool, message?: TextValue], "null"> = builtin(
  "assert_true",
  { literals: [1] },
);
/** Fails the query with the message. */
export const raise_error: MaybeNull<[message: TextValue], "null"> = builtin("raise_error", {
  literals: [0],
});
