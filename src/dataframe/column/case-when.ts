import type { Expression } from "../plan/expression.js";
import type { CommonType, DataType, Nullable } from "../types/index.js";
import { Column, toExpression } from "./column.js";
import { besideEachOther } from "./exact.js";
import type { Condition, Operand, TypeOf } from "./operand.js";

interface Branches<D extends DataType> {
  /**
   * Adds a branch, for the rows that no earlier one took.
   * @example
   * sales.withColumn("size", (c) => F.when(c.spend.lt(10), "S").when(c.spend.lt(99), "M"));
   */
  when<V extends Operand>(condition: Condition, value: V): CaseWhen<CommonType<D, TypeOf<V>>>;
  /**
   * The value for the rows that no branch took.
   * @example
   * sales.withColumn("size", (c) => F.when(c.spend.lt(10), "S").otherwise("L"));
   */
  otherwise<V extends Operand>(value: V): Column<CommonType<D, TypeOf<V>>>;
}

// Not a subclass, which the compiler would compare with Column member by member.
/** A CASE expression that can still take branches. Without `otherwise`, other rows get null. */
export type CaseWhen<D extends DataType = DataType> = Column<Nullable<D>> & Branches<D>;

/** Starts a CASE expression: `when(c.age.lt(18), "child").otherwise("adult")`. */
export function when<V extends Operand>(condition: Condition, value: V): CaseWhen<TypeOf<V>> {
  return withBranch([], condition, value);
}

/** `earlier` alternates conditions and values. */
function withBranch<D extends DataType>(
  earlier: readonly Expression[],
  ...branch: [condition: Condition, value: Operand]
): CaseWhen<D> {
  const args = [...earlier, ...branch.map(toExpression)];
  const branches: Branches<D> = {
    when: (condition, value) => withBranch(args, condition, value),
    otherwise: (value) => caseColumn([...args, toExpression(value)]),
  };
  return Object.assign(caseColumn<Nullable<D>>(args), branches);
}

function caseColumn<D extends DataType>(args: readonly Expression[]): Column<D> {
  const isValue = (position: number): boolean => position % 2 === 1 || position === args.length - 1;
  const values = besideEachOther(args.filter((_, position) => isValue(position)));
  const fitted = args.map((arg, position) => (isValue(position) ? values[position >> 1] : arg));
  return new Column({ kind: "call", name: "when", args: fitted });
}
