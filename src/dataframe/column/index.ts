export { call, col, expr, lambda, lit, named, star } from "./builders.js";
export { when, type CaseWhen } from "./case-when.js";
export { Column, toExpression } from "./column.js";
export type { Literal, LiteralType, ScalarLiteral } from "./literal-type.js";
export type { AnyColumn, ColumnOf, Condition, NameOf, Operand, TypeOf } from "./operand.js";
export { Window, WindowSpec } from "./window.js";
