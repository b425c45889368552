import type { DescMessage, MessageInitShape } from "@bufbuild/protobuf";
import type { CatalogSchema } from "../../connect/generated/spark/connect/catalog_pb.js";
import type * as commands from "../../connect/generated/spark/connect/commands_pb.js";
import type { Expression_Literal } from "../../connect/generated/spark/connect/expressions_pb.js";
import type {
  Relation,
  RelationSchema,
} from "../../connect/generated/spark/connect/relations_pb.js";

/** A choice for one of a message's `oneof` fields. */
export type Choice<
  Message extends DescMessage,
  Field extends keyof MessageInitShape<Message>,
> = NonNullable<MessageInitShape<Message>[Field]>;

/** Catalog calls map one to one onto their messages, so a plan holds them as they are. */
export type CatalogRequest = Choice<typeof CatalogSchema, "catType">;

/** A relation that the server made, which a plan hands back unopened. */
export type ServerRelation = Relation;

/** A value that the server sent as a literal. */
export type ServerLiteral = Expression_Literal;

export type RelationChoice = Choice<typeof RelationSchema, "relType">;

// The triggers, and the calls about streaming queries, also map one to one onto their messages.
export type StreamTrigger = Choice<typeof commands.WriteStreamOperationStartSchema, "trigger">;
export type QueryRequest = Choice<typeof commands.StreamingQueryCommandSchema, "command">;
export type QueryAnswer = commands.StreamingQueryCommandResult["resultType"];
export type ManagerRequest = Choice<typeof commands.StreamingQueryManagerCommandSchema, "command">;
export type ManagerAnswer = commands.StreamingQueryManagerCommandResult["resultType"];
