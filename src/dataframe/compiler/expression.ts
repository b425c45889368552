import { create, type MessageInitShape } from "@bufbuild/protobuf";
import type { CallSite } from "../../common/call-site.js";
import {
  Expression_Cast_EvalMode as EvalMode,
  Expression_SortOrder_NullOrdering as NullOrdering,
  Expression_SortOrder_SortDirection as SortDirection,
  Expression_Window_WindowFrame_FrameType as FrameType,
  ExpressionSchema,
  SubqueryExpression_SubqueryType as SubqueryType,
} from "../../connect/generated/spark/connect/expressions_pb.js";
import type * as proto from "../../connect/generated/spark/connect/expressions_pb.js";
import { literalNode } from "../column/literal.js";
import type { AliasNode, Expression, SortNode, WindowFrame } from "../plan/expression.js";
import { siteOf, withSite } from "../plan/sites.js";
import { compileType } from "./data-type.js";
import { deeper } from "./depth.js";
import { compileLiteral } from "./literal.js";
import type { Choice } from "./messages.js";
import { compileNodeCall } from "./node-call.js";

type ExpressionChoice = Choice<typeof ExpressionSchema, "exprType">;

const SUBQUERY_TYPES = {
  scalar: SubqueryType.SCALAR,
  exists: SubqueryType.EXISTS,
  in: SubqueryType.IN,
};

/** Compiles the expressions that sit at one depth of a plan. */
export class ExpressionCompiler {
  /** `site` stands in for a node that has none, such as a condition in SQL. */
  constructor(
    private readonly depth: number,
    private readonly site?: CallSite,
  ) {}

  one(node: Expression): proto.Expression {
    const children = new ExpressionCompiler(deeper(this.depth));
    const site = node.kind === "literal" ? undefined : (siteOf(node) ?? this.site);
    const exprType = expressionChoice(node, children);
    // The message keeps the site alive for as long as an error may name it.
    return withSite(
      create(ExpressionSchema, { exprType, common: site && originOf(node, site) }),
      site,
    );
  }

  all(nodes: readonly Expression[]): proto.Expression[] {
    return nodes.map((node) => this.one(node));
  }

  optional(node: Expression | undefined): proto.Expression | undefined {
    return node && this.one(node);
  }

  sortOrder(node: SortNode): MessageInitShape<typeof proto.Expression_SortOrderSchema> {
    return {
      child: this.one(node.child),
      direction: node.descending ? SortDirection.DESCENDING : SortDirection.ASCENDING,
      nullOrdering: node.nullsFirst ? NullOrdering.SORT_NULLS_FIRST : NullOrdering.SORT_NULLS_LAST,
    };
  }

  alias(node: AliasNode): MessageInitShape<typeof proto.Expression_AliasSchema> {
    return { expr: this.one(node.child), name: [...node.names], metadata: node.metadata };
  }
}

/**
 * Spark gives a node with no origin that of the node around it, and quotes all frames but the first.
 * For an origin in Python's form it would take a stack trace of its own for each node.
 */
function originOf(
  node: Expression,
  { id }: CallSite,
): MessageInitShape<typeof proto.ExpressionCommonSchema> {
  // The SQL parser makes origins of its own, and carries only this name over to them.
  const objectName = node.kind === "sql" ? id : undefined;
  const value = { objectName, stackTrace: [{}, { methodName: id }] };
  return { origin: { function: { case: "jvmOrigin", value } } };
}

function expressionChoice(node: Expression, compile: ExpressionCompiler): ExpressionChoice {
  switch (node.kind) {
    case "literal":
      return { case: "literal", value: compileLiteral(node) };
    case "attribute":
      return {
        case: "unresolvedAttribute",
        value: {
          unparsedIdentifier: node.path,
          planId: toLong(node.planId),
          isMetadataColumn: node.hidden,
        },
      };
    case "star":
      return {
        case: "unresolvedStar",
        value: { unparsedTarget: node.target, planId: toLong(node.planId) },
      };
    case "regex":
      return {
        case: "unresolvedRegex",
        value: { colName: node.pattern, planId: toLong(node.planId) },
      };
    case "sql":
      return { case: "expressionString", value: { expression: node.text } };
    case "call":
      return {
        case: "unresolvedFunction",
        value: {
          functionName: node.name,
          arguments: compile.all(countsRows(node) ? [literalNode(1)] : node.args),
          isDistinct: node.distinct,
          // All that this flag does is make the server read a qualified name as one.
          isUserDefinedFunction: node.name.includes("."),
        },
      };
    case "nodeCall":
      return {
        case: "commonInlineUserDefinedFunction",
        value: compileNodeCall(node, compile.all(node.args)),
      };
    case "alias":
      return { case: "alias", value: compile.alias(node) };
    case "sort":
      return { case: "sortOrder", value: compile.sortOrder(node) };
    case "cast":
      return {
        case: "cast",
        value: {
          expr: compile.one(node.child),
          castToType:
            typeof node.type === "string"
              ? { case: "typeStr", value: node.type }
              : { case: "type", value: compileType(node.type) },
          evalMode: node.orNull ? EvalMode.TRY : EvalMode.UNSPECIFIED,
        },
      };
    case "reordered":
      // It is still here only where the server cannot be asked for the types.
      return expressionChoice(node.child, compile);
    case "extract":
      return {
        case: "unresolvedExtractValue",
        value: { child: compile.one(node.child), extraction: compile.one(node.key) },
      };
    case "updateField":
      return {
        case: "updateFields",
        value: {
          structExpression: compile.one(node.child),
          fieldName: node.path,
          valueExpression: compile.optional(node.to),
        },
      };
    case "lambda":
      return {
        case: "lambdaFunction",
        value: {
          function: compile.one(node.body),
          arguments: node.variables.map((name) => ({ nameParts: [name] })),
        },
      };
    case "variable":
      return { case: "unresolvedNamedLambdaVariable", value: { nameParts: [node.name] } };
    case "window": {
      const { partitionBy, orderBy, frame } = node.window;
      return {
        case: "window",
        value: {
          windowFunction: compile.one(node.child),
          partitionSpec: compile.all(partitionBy),
          orderSpec: orderBy.map((key) => compile.sortOrder(key)),
          frameSpec: frame && compileFrame(frame, compile),
        },
      };
    }
    case "partitionId":
      return { case: "directShufflePartitionId", value: { child: compile.one(node.child) } };
    case "subquery":
      return {
        case: "subqueryExpression",
        value: {
          planId: BigInt(node.plan.id),
          subqueryType: SUBQUERY_TYPES[node.use],
          inSubqueryValues: compile.all(node.sought),
        },
      };
    case "outer":
      return { case: "unresolvedAttribute", value: { unparsedIdentifier: node.name } };
    case "fromServer":
      return { case: "literal", value: node.message };
  }
}

/** `count(*)` is sent as `count(1)`, since a pivot refuses a star. */
function countsRows({ name, args, distinct }: Extract<Expression, { kind: "call" }>): boolean {
  const only = args.length === 1 ? args[0] : undefined;
  return name === "count" && !distinct && only?.kind === "star" && only.target === undefined;
}

type Boundary = Choice<typeof proto.Expression_Window_WindowFrame_FrameBoundarySchema, "boundary">;

function compileFrame(
  { unit, start, end }: WindowFrame,
  compile: ExpressionCompiler,
): MessageInitShape<typeof proto.Expression_Window_WindowFrameSchema> {
  const boundary = (offset: number): Boundary => {
    if (offset === 0) return { case: "currentRow", value: true };
    if (!Number.isFinite(offset)) return { case: "unbounded", value: true };
    const isLong = Number.isSafeInteger(offset) && offset !== (offset | 0);
    return { case: "value", value: compile.one(literalNode(isLong ? BigInt(offset) : offset)) };
  };
  return {
    frameType: unit === "rows" ? FrameType.ROW : FrameType.RANGE,
    lower: { boundary: boundary(start) },
    upper: { boundary: boundary(end) },
  };
}

function toLong(id: number | undefined): bigint | undefined {
  return id === undefined ? undefined : BigInt(id);
}
