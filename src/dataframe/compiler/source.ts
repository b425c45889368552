import { create, toBinary } from "@bufbuild/protobuf";
import { LocalRelationSchema } from "../../connect/generated/spark/connect/relations_pb.js";
import type { Source } from "../plan/operation.js";
import type { ExpressionCompiler } from "./expression.js";
import type { RelationChoice } from "./messages.js";

export function compileSource(source: Source, compile: ExpressionCompiler): RelationChoice {
  switch (source.kind) {
    case "range": {
      const { start, end, step, partitions } = source;
      return { case: "range", value: { start, end, step, numPartitions: partitions } };
    }
    case "sql": {
      const named = Object.entries(source.named).map(
        ([name, node]) => [name, compile.one(node)] as const,
      );
      return {
        case: "sql",
        value: {
          query: source.text,
          posArguments: compile.all(source.positional),
          namedArguments: Object.fromEntries(named),
        },
      };
    }
    case "table": {
      const value = { unparsedIdentifier: source.name, options: source.options };
      const { isStreaming } = source;
      return { case: "read", value: { readType: { case: "namedTable", value }, isStreaming } };
    }
    case "changes": {
      const { name, options, isStreaming } = source;
      return { case: "relationChanges", value: { unparsedIdentifier: name, options, isStreaming } };
    }
    case "tableFunction": {
      const value = { functionName: source.name, arguments: compile.all(source.args) };
      return { case: "unresolvedTableValuedFunction", value };
    }
    case "read": {
      const { format, schema, options, paths, predicates = [], sourceName, isStreaming } = source;
      const value = {
        format,
        schema,
        options,
        paths: [...paths],
        predicates: [...predicates],
        sourceName,
      };
      return { case: "read", value: { readType: { case: "dataSource", value }, isStreaming } };
    }
    case "local":
      return { case: "localRelation", value: { data: source.arrow } };
    case "cachedLocal":
      return { case: "cachedLocalRelation", value: { hash: source.hash } };
    case "chunkedLocal":
      return { case: "chunkedCachedLocalRelation", value: { dataHashes: [...source.hashes] } };
    case "checkpoint":
      return { case: "cachedRemoteRelation", value: { relationId: source.id } };
    case "catalog":
      return { case: "catalog", value: { catType: source.request } };
    case "fromServer":
      return source.relation.relType;
  }
}

/** The bytes to cache for a `cachedLocal` source: a whole message, not bare Arrow. */
export function serializeLocalRelation(arrow: Uint8Array): Uint8Array {
  return toBinary(LocalRelationSchema, create(LocalRelationSchema, { data: arrow }));
}
