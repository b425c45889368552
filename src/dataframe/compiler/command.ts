import { create } from "@bufbuild/protobuf";
import {
  CommandSchema,
  WriteOperation_SaveMode as SaveMode,
  WriteOperation_SaveTable_TableSaveMethod as SaveMethod,
  WriteOperationV2_Mode as TableMode,
} from "../../connect/generated/spark/connect/commands_pb.js";
import type * as proto from "../../connect/generated/spark/connect/commands_pb.js";
import type {
  Command,
  StreamTarget,
  TableWriteMode,
  WriteMode,
  WriteTarget,
} from "../plan/command.js";
import { compileType } from "./data-type.js";
import { ExpressionCompiler } from "./expression.js";
import { compileMerge } from "./merge.js";
import type { Choice } from "./messages.js";
import { compileMlRequest } from "./ml.js";
import { compileNodeCall } from "./node-call.js";
import { compileRelation } from "./relation.js";

const SAVE_MODES: Record<WriteMode, SaveMode> = {
  append: SaveMode.APPEND,
  overwrite: SaveMode.OVERWRITE,
  error: SaveMode.ERROR_IF_EXISTS,
  ignore: SaveMode.IGNORE,
};

const TABLE_MODES: Record<TableWriteMode, TableMode> = {
  create: TableMode.CREATE,
  replace: TableMode.REPLACE,
  createOrReplace: TableMode.CREATE_OR_REPLACE,
  append: TableMode.APPEND,
  overwrite: TableMode.OVERWRITE,
  overwritePartitions: TableMode.OVERWRITE_PARTITIONS,
};

export function compileCommand(command: Command): proto.Command {
  return create(CommandSchema, { commandType: commandChoice(command) });
}

function commandChoice(command: Command): Choice<typeof CommandSchema, "commandType"> {
  if (command.kind === "registerJavaFunction") {
    const udf = { className: command.className, outputType: compileType(command.returns) };
    return {
      case: "registerFunction",
      value: {
        functionName: command.name,
        deterministic: true,
        function: { case: "javaUdf", value: udf },
      },
    };
  }
  if (command.kind === "registerNodeFunction") {
    const value = { ...compileNodeCall(command.call, []), functionName: command.name };
    return { case: "registerFunction", value };
  }
  if (command.kind === "streamingQuery") {
    const { id, runId, request } = command;
    return { case: "streamingQueryCommand", value: { queryId: { id, runId }, command: request } };
  }
  if (command.kind === "streamingQueries") {
    return { case: "streamingQueryManagerCommand", value: { command: command.request } };
  }
  if (command.kind === "ml") {
    return { case: "mlCommand", value: { command: compileMlRequest(command.request, undefined) } };
  }
  const input = compileRelation(command.input);
  switch (command.kind) {
    case "mlOnFrame":
      return { case: "mlCommand", value: { command: compileMlRequest(command.request, input) } };
    case "sql":
      return { case: "sqlCommand", value: { input } };
    case "createView": {
      const { name, global, replace } = command;
      return { case: "createDataframeView", value: { input, name, isGlobal: global, replace } };
    }
    case "checkpoint": {
      const { local, eager, level } = command;
      return {
        case: "checkpointCommand",
        value: { relation: input, local, eager, storageLevel: level },
      };
    }
    case "write": {
      const { format, mode, options, partitionBy, clusterBy, sortBy, bucketBy } = command.settings;
      return {
        case: "writeOperation",
        value: {
          input,
          source: format,
          saveType: saveType(command.target),
          mode: mode && SAVE_MODES[mode],
          options,
          partitioningColumns: partitionBy,
          clusteringColumns: clusterBy,
          sortColumnNames: sortBy,
          bucketBy: bucketBy && { numBuckets: bucketBy.count, bucketColumnNames: bucketBy.names },
        },
      };
    }
    case "writeStream": {
      const { partitionBy, clusterBy, batchPacket: payload, ...settings } = command.settings;
      return {
        case: "writeStreamOperationStart",
        value: {
          ...settings,
          input,
          partitioningColumnNames: partitionBy,
          clusteringColumnNames: clusterBy,
          foreachBatch: payload && { function: { case: "scalaFunction", value: { payload } } },
          sinkDestination: sinkDestination(command.target),
        },
      };
    }
    case "merge":
      return { case: "mergeIntoTableCommand", value: compileMerge(input, command.settings) };
    case "writeTo": {
      const { table, provider, options, properties, partitionBy, clusterBy } = command.settings;
      const compile = new ExpressionCompiler(1);
      return {
        case: "writeOperationV2",
        value: {
          input,
          tableName: table,
          provider,
          options,
          tableProperties: properties,
          partitioningColumns: compile.all(partitionBy ?? []),
          clusteringColumns: clusterBy,
          mode: TABLE_MODES[command.mode],
          overwriteCondition: compile.optional(command.condition),
        },
      };
    }
  }
}

function saveType(target: WriteTarget): Choice<typeof proto.WriteOperationSchema, "saveType"> {
  if ("table" in target) {
    const saveMethod = target.insert ? SaveMethod.INSERT_INTO : SaveMethod.SAVE_AS_TABLE;
    return { case: "table", value: { tableName: target.table, saveMethod } };
  }
  return target.path === undefined ? { case: undefined } : { case: "path", value: target.path };
}

function sinkDestination(
  target: StreamTarget,
): Choice<typeof proto.WriteStreamOperationStartSchema, "sinkDestination"> {
  if ("table" in target) return { case: "tableName", value: target.table };
  return target.path === undefined ? { case: undefined } : { case: "path", value: target.path };
}
