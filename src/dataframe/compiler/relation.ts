import { create } from "@bufbuild/protobuf";
import {
  Join_JoinType as JoinType,
  RelationSchema,
  SetOperation_SetOpType as SetOpType,
  type Relation,
} from "../../connect/generated/spark/connect/relations_pb.js";
import type { JoinKind, Operation, SetKind } from "../plan/operation.js";
import type { Plan } from "../plan/plan.js";
import { siteOf } from "../plan/sites.js";
import { deeper } from "./depth.js";
import { ExpressionCompiler } from "./expression.js";
import type { RelationChoice } from "./messages.js";
import { compileMlQuery } from "./ml.js";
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
  let plans = inputs;
  if (operation.kind === "deferred") plans = [operation.deferred.plan];
  if (operation.kind === "withReferences") plans = withFreshNames(inputs);
  const relations = plans.map((plan) => compileRelation(plan, below));
  const relType = relationChoice(
    operation,
    relations,
    new ExpressionCompiler(below, siteOf(operation)),
  );
  // The server keeps the latest plans that have an id, and a function can hold many megabytes.
  if (operation.kind === "mapPartitions") return create(RelationSchema, { relType });
  return create(RelationSchema, { common: { planId: BigInt(id) }, relType });
}

let statementCount = 0;

/**
 * The server makes a temporary view of each frame that a statement reads, and then drops it. Two
 * actions at once would drop each other's, so no name is sent twice.
 */
function withFreshNames(plans: readonly Plan[]): readonly Plan[] {
  const [root, ...references] = plans;
  if (root.operation.kind !== "sql") return plans;
  statementCount += 1;
  let { text } = root.operation;
  const renamed = references.map((reference): Plan => {
    if (reference.operation.kind !== "alias") return reference;
    const name = `${reference.operation.name}_${statementCount}`;
    text = text.replaceAll(` ${reference.operation.name} `, ` ${name} `);
    return { ...reference, operation: { kind: "alias", name } };
  });
  return [{ ...root, operation: { ...root.operation, text } }, ...renamed];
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
    case "ml":
      return operation.pin.view
        ? compileSource({ kind: "table", name: operation.pin.view, options: {} }, compile)
        : compileMlQuery(operation.query, inputs);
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
