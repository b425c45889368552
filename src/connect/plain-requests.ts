/* Requests for the small plans that a session runs by itself, whose results need no reattaching. */
import type { MessageInitShape } from "@bufbuild/protobuf";
import type { ExecutePlanRequestSchema } from "./generated/spark/connect/base_pb.js";
import type { CommandSchema } from "./generated/spark/connect/commands_pb.js";
import type { RelationSchema } from "./generated/spark/connect/relations_pb.js";

type Request = MessageInitShape<typeof ExecutePlanRequestSchema>;

export function commandRequest(
  commandType: MessageInitShape<typeof CommandSchema>["commandType"],
): Request {
  return { plan: { opType: { case: "command", value: { commandType } } } };
}

export function sqlRequest(query: string): Request {
  return relationRequest({ case: "sql", value: { query } });
}

export function dropViewRequest(viewName: string): Request {
  const catType = { case: "dropTempView", value: { viewName } } as const;
  return relationRequest({ case: "catalog", value: { catType } });
}

function relationRequest(relType: MessageInitShape<typeof RelationSchema>["relType"]): Request {
  return { plan: { opType: { case: "root", value: { relType } } } };
}
