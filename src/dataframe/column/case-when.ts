import type { Expression } from "../plan/expression.js";
import type { CommonType, DataType, Nullable } from "../types/index.js";
import { Column, toExpression } from "./column.js";
import type { Condition, Operand, TypeOf } from "./operand.js";

/** A CASE expression that can still take branches. Without `otherwise`, other rows get null. */
export class CaseWhen<D extends DataType = DataType> extends Column<Nullable<D>> {
  /** `branches` alternates conditions and values. */
  constructor(private readonly branches: readonly Expression[]) {
    super({ kind: "call", name: "when", args: branches });
  }

  when<V extends Operand>(condition: Condition, value: V): CaseWhen<CommonType<D, TypeOf<V>>> {
    return new CaseWhen([...this.branches, toExpression(condition), toExpression(value)]);
  }

  otherwise<V extends Operand>(value: V): Column<CommonType<D, TypeOf<V>>> {
    const args = [...this.branches, toExpression(value)];
    return new Column({ kind: "call", name: "when", args });
  }
}

/** Starts a CASE expression: `when(c.age.lt(18), "child").otherwise("adult")`. */
export function when<V extends Operand>(condition: Condition, value: V): CaseWhen<TypeOf<V>> {
  return new CaseWhen([toExpression(condition), toExpression(value)]);
}
