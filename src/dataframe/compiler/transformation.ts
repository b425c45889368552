import {
  Aggregate_GroupType as GroupType,
  Parse_ParseFormat as ParseFormat,
  type Relation,
} from "../../connect/generated/spark/connect/relations_pb.js";
import type { GroupKind, Statistic, Transformation } from "../plan/operation.js";
import { compileType } from "./data-type.js";
import type { ExpressionCompiler } from "./expression.js";
import { compileLiteral } from "./literal.js";
import type { RelationChoice } from "./messages.js";
import { compileNodeCall } from "./node-call.js";
import { compileStatistic } from "./statistic.js";

const GROUP_TYPES: Record<GroupKind, GroupType> = {
  groupBy: GroupType.GROUPBY,
  rollup: GroupType.ROLLUP,
  cube: GroupType.CUBE,
  groupingSets: GroupType.GROUPING_SETS,
};

const PARSE_FORMATS = { csv: ParseFormat.CSV, json: ParseFormat.JSON, xml: ParseFormat.XML };

export function compileTransformation(
  node: Transformation | Statistic,
  input: Relation,
  compile: ExpressionCompiler,
): RelationChoice {
  switch (node.kind) {
    case "project":
      return { case: "project", value: { input, expressions: compile.all(node.columns) } };
    case "withColumns": {
      const aliases = node.columns.map((column) => compile.alias(column));
      return { case: "withColumns", value: { input, aliases } };
    }
    case "rename": {
      const renames = node.renames.map(([colName, newColName]) => ({ colName, newColName }));
      return { case: "withColumnsRenamed", value: { input, renames } };
    }
    case "toDF":
      return { case: "toDf", value: { input, columnNames: [...node.names] } };
    case "toSchema":
      return { case: "toSchema", value: { input, schema: compileType(node.schema) } };
    case "drop":
      return {
        case: "drop",
        value: { input, columnNames: [...node.names], columns: compile.all(node.columns) },
      };
    case "filter":
      return { case: "filter", value: { input, condition: compile.one(node.condition) } };
    case "aggregate": {
      const { by, keys, sets, pivot } = node.grouping;
      return {
        case: "aggregate",
        value: {
          input,
          groupType: pivot ? GroupType.PIVOT : GROUP_TYPES[by],
          groupingExpressions: compile.all(keys),
          groupingSets: sets?.map((set) => ({ groupingSet: compile.all(set) })),
          aggregateExpressions: compile.all(node.aggregates),
          pivot: pivot && {
            col: compile.one(pivot.column),
            values: pivot.values.map(compileLiteral),
          },
        },
      };
    }
    case "sort": {
      const order = node.order.map((key) => compile.sortOrder(key));
      return { case: "sort", value: { input, order, isGlobal: node.global } };
    }
    case "limit":
    case "tail":
      return { case: node.kind, value: { input, limit: node.count } };
    case "offset":
      return { case: "offset", value: { input, offset: node.count } };
    case "deduplicate":
      return {
        case: "deduplicate",
        value: {
          input,
          columnNames: node.names && [...node.names],
          allColumnsAsKeys: !node.names,
          withinWatermark: node.withinWatermark,
        },
      };
    case "watermark":
      return {
        case: "withWatermark",
        value: { input, eventTime: node.eventTime, delayThreshold: node.delay },
      };
    case "sample":
      return {
        case: "sample",
        value: {
          input,
          lowerBound: node.from,
          upperBound: node.to,
          seed: node.seed,
          withReplacement: node.replace,
          deterministicOrder: node.ordered,
        },
      };
    case "repartition":
      return {
        case: "repartition",
        value: { input, numPartitions: node.partitions, shuffle: node.shuffle },
      };
    case "repartitionBy":
      return {
        case: "repartitionByExpression",
        value: { input, numPartitions: node.partitions, partitionExprs: compile.all(node.keys) },
      };
    case "mapPartitions": {
      const func = {
        functionName: node.name,
        deterministic: true,
        arguments: compile.all([{ kind: "star" }]),
        function: { case: "scalarScalaUdf", value: { payload: node.packet } } as const,
      };
      return { case: "mapPartitions", value: { input, func } };
    }
    case "mapInNode": {
      const func = compileNodeCall(node.call, compile.all(node.call.args));
      return { case: "mapPartitions", value: { input, func } };
    }
    case "hint":
      return {
        case: "hint",
        value: { input, name: node.name, parameters: compile.all(node.parameters) },
      };
    case "alias":
      return { case: "subqueryAlias", value: { input, alias: node.name } };
    case "unpivot":
      return {
        case: "unpivot",
        value: {
          input,
          ids: compile.all(node.ids),
          values: node.values && { values: compile.all(node.values) },
          variableColumnName: node.variable,
          valueColumnName: node.value,
        },
      };
    case "transpose":
      return { case: "transpose", value: { input, indexColumns: compile.all(node.index) } };
    case "observe":
      return {
        case: "collectMetrics",
        value: { input, name: node.name, metrics: compile.all(node.metrics) },
      };
    case "parse": {
      const schema = node.schema && compileType(node.schema);
      return {
        case: "parse",
        value: { input, format: PARSE_FORMATS[node.format], schema, options: node.options },
      };
    }
    case "showString": {
      const { rows, truncate, vertical } = node;
      return { case: "showString", value: { input, numRows: rows, truncate, vertical } };
    }
    case "htmlString":
      return { case: "htmlString", value: { input, numRows: node.rows, truncate: node.truncate } };
    default:
      return compileStatistic(node, input, compile);
  }
}
