import { expectTypeOf } from "expect-type";
import { F, T, Window } from "../../src/dataframe/index.js";
import type { Column, Columns, DecimalType, ScalarType, Value } from "../../src/dataframe/index.js";
import type { Timestamp } from "../../src/dataframe/values/index.js";
import type { personSchema, saleSchema } from "./fixtures.js";

declare const c: Columns<typeof saleSchema & typeof personSchema>;
declare const anything: Column;
declare const amount: number;
declare function typeOf<C extends Column>(column: C): C["~types"]["type"];
declare function valueOf<C extends Column>(column: C): Value<C["~types"]["type"]>;

// Arithmetic widens as Spark does, and is null when an operand is.
expectTypeOf(typeOf(c.visits.plus(1))).toEqualTypeOf<ScalarType<"int", false>>();
expectTypeOf(typeOf(c.visits.plus(0.5))).toEqualTypeOf<ScalarType<"double", false>>();
expectTypeOf(typeOf(c.visits.minus(c.id))).toEqualTypeOf<ScalarType<"long", false>>();
expectTypeOf(typeOf(c.id.multiply(c.spend))).toEqualTypeOf<ScalarType<"double">>();
expectTypeOf(typeOf(c.id.divide(2))).toEqualTypeOf<ScalarType<"double">>();
expectTypeOf(typeOf(c.id.mod(2))).toEqualTypeOf<ScalarType<"long">>();
expectTypeOf(typeOf(c.id.bitwiseAND(1))).toEqualTypeOf<ScalarType<"long", false>>();
expectTypeOf(typeOf(c.born.plus(1))).toEqualTypeOf<ScalarType<"date">>();
expectTypeOf(typeOf(c.born.minus(c.born))).toEqualTypeOf<ScalarType<"dayTimeInterval">>();
expectTypeOf(typeOf(c.id.cast(T.decimal(9, 2)).plus(1))).toEqualTypeOf<DecimalType>();
expectTypeOf(valueOf(c.id.plus(amount))).toEqualTypeOf<bigint | number>();
expectTypeOf(valueOf(c.id.plus(5000000000))).toEqualTypeOf<bigint | number>();
// @ts-expect-error Strings do not add.
c.region.plus(1);
// @ts-expect-error Nor can one be added.
c.visits.plus("1");
// @ts-expect-error Arrays do not subtract.
c.tags.minus(1);
// @ts-expect-error Dates do not multiply.
c.born.multiply(2);
// @ts-expect-error The divisor must be a number.
c.spend.divide(c.region);
// @ts-expect-error Strings have no remainder.
c.name.mod(2);
// @ts-expect-error Strings have no sign.
c.name.negate();
// @ts-expect-error Doubles have no bits to combine.
c.spend.bitwiseOR(1);

expectTypeOf(valueOf(c.visits.gt(1))).toEqualTypeOf<boolean>();
expectTypeOf(valueOf(c.visits.gt(1).and(c.spend.lt(2)))).toEqualTypeOf<boolean | null>();
expectTypeOf(valueOf(c.spend.isNull().not())).toEqualTypeOf<boolean>();
expectTypeOf(valueOf(c.region.eqNullSafe(null))).toEqualTypeOf<boolean>();
c.born.between("2000-01-01", new Date());
c.region.isin("north", "south").or(c.visits.isin([1, 2]));
// @ts-expect-error A number is never equal to a string.
c.visits.eq("3");
// @ts-expect-error Nor comparable with a string column.
c.visits.lt(c.region);
// @ts-expect-error The bounds must suit the column.
c.spend.between("a", "z");
// @ts-expect-error So must the candidates.
c.region.isin(1, 2);
// @ts-expect-error Only booleans combine.
c.visits.and(true);
// @ts-expect-error On either side.
c.visits.gt(1).or(c.spend);
// @ts-expect-error Only booleans negate.
c.region.not();
// @ts-expect-error Only numbers can be NaN.
c.region.isNaN();
// @ts-expect-error Only strings match patterns.
c.visits.like("1%");
// @ts-expect-error Only strings have prefixes.
c.tags.startswith("a");
// @ts-expect-error Only strings have substrings.
c.spend.substr(1, 2);

expectTypeOf(valueOf(c.tags.getItem(0))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(c.scores.getItem("a"))).toEqualTypeOf<number | null>();
expectTypeOf(valueOf(c.address.getField("city"))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(c.address.withField("zip", "x").dropFields("city"))).toEqualTypeOf<{
  zip: string;
} | null>();
// @ts-expect-error An array's index is a number.
c.tags.getItem("first");
// @ts-expect-error A string has no items.
c.name.getItem(0);
// @ts-expect-error The struct has no such field.
c.address.getField("town");
// @ts-expect-error Nor can it be dropped.
c.address.dropFields("town");
// @ts-expect-error A number has no fields.
c.visits.withField("a", 1);

expectTypeOf(valueOf(c.region.cast("bigint"))).toEqualTypeOf<bigint | null>();
expectTypeOf(valueOf(c.region.try_cast(T.timestamp))).toEqualTypeOf<Timestamp | null>();
expectTypeOf(valueOf(c.region.cast("array<int>"))).toEqualTypeOf<unknown>();
// @ts-expect-error A cast takes a type.
c.region.cast(Number);

const busy = c.visits.gt(9);
expectTypeOf(valueOf(F.when(busy, "busy"))).toEqualTypeOf<string | null>();
expectTypeOf(valueOf(F.when(busy, "busy").otherwise("quiet"))).toEqualTypeOf<string>();
expectTypeOf(valueOf(F.when(busy, 1).when(busy, c.id).otherwise(0))).toEqualTypeOf<bigint>();
expectTypeOf(valueOf(F.when(busy, null).otherwise(1))).toEqualTypeOf<number | null>();
// @ts-expect-error A condition is a boolean.
F.when(busy, 1).when(c.visits, 2);

expectTypeOf(valueOf(F.lit({ a: [1n], b: new Map([["k", true]]) }))).toEqualTypeOf<{
  a: bigint[];
  b: Map<string, boolean>;
}>();
expectTypeOf(typeOf(F.lit(3, T.double))).toEqualTypeOf<ScalarType<"double", false>>();
// @ts-expect-error Spark has no undefined.
F.lit(undefined);

expectTypeOf(valueOf(F.sum(c.visits).over(Window.orderBy("id")))).toEqualTypeOf<bigint | null>();
// @ts-expect-error A struct has no sum.
F.sum(c.address);

// A column of unknown type allows everything, and promises nothing.
expectTypeOf(valueOf(anything.plus(1).getField("a").getItem(0))).toEqualTypeOf<unknown>();
c.visits.plus(anything).gt(anything).and(anything);
expectTypeOf(c.visits).toExtend<Column>();
