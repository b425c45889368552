import { create } from "@bufbuild/protobuf";
import {
  Join_JoinType as JoinType,
  RelationSchema,
  SetOperation_SetOpType as SetOpType,
  type Relation,
} from "../../connect/generated/spark/connect/relations_pb.js";
import type { JoinKind, Operation, SetKind } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import { deeper } from "./depth.js";
import { ExpressionCompiler } from "./expression.js";
import type { RelationChoice } from "./messages.js";
import { compileSource } from "./source.js";
import { compileTransformation } from "./transformation.js";

const JOIN_TYPES: Record<JoinKind, JoinType> = {
  inner: JoinType.INNER,
  left: JoinType.LEFT_OUTER,
  right: JoinType.RIGHT_OUTER,
  full: JoinType.FULL_OUTER,
  semi: JoinType.LEFT_SEMI,
  anti: JoinType.LEFT_ANTI,
  cross: JoinType.CROSS,
};

const SET_TYPES: Record<SetKind, SetOpType> = {
  union: SetOpType.UNION,
  intersect: SetOpType.INTERSECT,
  except: SetOpType.EXCEPT,
};

/** The message for a plan whose deferred parts have been settled. */
export function compileRelation({ id, operation, inputs }: Plan, depth = 0): Relation {
  const below = deeper(depth);
  const plans = operation.kind === "deferred" ? [operation.deferred.plan] : inputs;
  const relations = plans.map((plan) => compileRelation(plan, below));
  const relType = relationChoice(operation, relations, new ExpressionCompiler(below));
  return create(RelationSchema, { common: { planId: BigInt(id) }, relType });
}

function relationChoice(
  operation: Operation,
  inputs: Relation[],
  compile: ExpressionCompiler,
): RelationChoice {
  const [first, second] = inputs;
  switch (operation.kind) {
    case "deferred":
      // A relation has one id, and both this node's and the built plan's must stay findable.
      return compileTransformation(
        { kind: "project", columns: [{ kind: "star" }] },
        first,
        compile,
      );
    case "join":
      return {
        case: "join",
        value: {
          left: first,
          right: second,
          joinType: JOIN_TYPES[operation.how],
          usingColumns: [...operation.using],
          joinCondition: compile.optional(operation.condition),
        },
      };
    case "set":
      return {
        case: "setOp",
        value: {
          leftInput: first,
          rightInput: second,
          setOpType: SET_TYPES[operation.set],
          isAll: operation.all,
          byName: operation.byName,
          allowMissingColumns: operation.allowMissing,
        },
      };
    case "lateralJoin": {
      const joinCondition = compile.optional(operation.condition);
      const joinType = JOIN_TYPES[operation.how];
      return {
        case: "lateralJoin",
        value: { left: first, right: second, joinType, joinCondition },
      };
    }
    case "nearestByJoin": {
      const { how: joinType, count: numResults, mode, direction } = operation;
      const rankingExpression = compile.one(operation.ranking);
      return {
        case: "nearestByJoin",
        value: {
          left: first,
          right: second,
          rankingExpression,
          numResults,
          joinType,
          mode,
          direction,
        },
      };
    }
    case "zip":
      return { case: "zip", value: { left: first, right: second } };
    case "withReferences":
      return { case: "withRelations", value: { root: first, references: inputs.slice(1) } };
    case "range":
    case "sql":
    case "table":
    case "changes":
    case "tableFunction":
    case "read":
    case "local":
    case "cachedLocal":
    case "chunkedLocal":
    case "checkpoint":
    case "catalog":
    case "fromServer":
      return compileSource(operation, compile);
    default:
      return compileTransformation(operation, first, compile);
  }
}
