import type { MessageInitShape } from "@bufbuild/protobuf";
import type { MergeIntoTableCommandSchema } from "../../connect/generated/spark/connect/commands_pb.js";
import {
  MergeAction_ActionType as ActionType,
  type ExpressionSchema,
} from "../../connect/generated/spark/connect/expressions_pb.js";
import type { Relation } from "../../connect/generated/spark/connect/relations_pb.js";
import type { MergeCase, MergeClause, MergeSettings } from "../plan/command.js";
import { ExpressionCompiler } from "./expression.js";

const ACTION_TYPES: Record<MergeClause["action"], ActionType> = {
  update: ActionType.UPDATE,
  updateAll: ActionType.UPDATE_STAR,
  insert: ActionType.INSERT,
  insertAll: ActionType.INSERT_STAR,
  delete: ActionType.DELETE,
};

export function compileMerge(
  source: Relation,
  { table, condition, clauses, evolveSchema }: MergeSettings,
): MessageInitShape<typeof MergeIntoTableCommandSchema> {
  const compile = new ExpressionCompiler(2);
  const actionsFor = (rows: MergeCase): MessageInitShape<typeof ExpressionSchema>[] =>
    clauses
      .filter((clause) => clause.rows === rows)
      .map((clause) => compileClause(clause, compile));
  return {
    targetTableName: table,
    sourceTablePlan: source,
    mergeCondition: compile.one(condition),
    matchActions: actionsFor("matched"),
    notMatchedActions: actionsFor("notMatched"),
    notMatchedBySourceActions: actionsFor("notMatchedBySource"),
    withSchemaEvolution: evolveSchema,
  };
}

function compileClause(
  { action, condition, assignments }: MergeClause,
  compile: ExpressionCompiler,
): MessageInitShape<typeof ExpressionSchema> {
  const value = {
    actionType: ACTION_TYPES[action],
    condition: compile.optional(condition),
    assignments: assignments.map(([column, to]) => ({
      key: compile.one(column),
      value: compile.one(to),
    })),
  };
  return { exprType: { case: "mergeAction", value } };
}
