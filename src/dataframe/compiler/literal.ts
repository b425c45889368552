import { create } from "@bufbuild/protobuf";
import {
  Expression_LiteralSchema,
  type Expression_Literal,
} from "../../connect/generated/spark/connect/expressions_pb.js";
import type { LiteralNode } from "../plan/expression.js";
import { toDdl, type DataType } from "../types/index.js";
import { compileType } from "./data-type.js";
import type { Choice } from "./messages.js";

type LiteralChoice = Choice<typeof Expression_LiteralSchema, "literalType">;

export function compileLiteral({ type, value }: Omit<LiteralNode, "kind">): Expression_Literal {
  return create(Expression_LiteralSchema, { literalType: literalChoice(type, value) });
}

function literalChoice(type: DataType, value: unknown): LiteralChoice {
  if (value === null) return { case: "null", value: compileType(type) };
  switch (type.kind) {
    case "boolean":
      return { case: "boolean", value: value as boolean };
    case "int":
      return { case: "integer", value: value as number };
    case "float":
    case "double":
    case "date":
    case "yearMonthInterval":
      return { case: type.kind, value: value as number };
    case "long":
    case "timestamp":
    case "timestampNtz":
    case "dayTimeInterval":
      return { case: type.kind, value: value as bigint };
    case "decimal": {
      const { precision, scale } = type;
      return { case: "decimal", value: { value: value as string, precision, scale } };
    }
    case "string":
      return { case: "string", value: value as string };
    case "binary":
      return { case: "binary", value: value as Uint8Array };
    case "array": {
      const { element } = type;
      const elements = (value as unknown[]).map((item) =>
        compileLiteral({ type: element, value: item }),
      );
      // eslint-disable-next-line @typescript-eslint/no-deprecated -- Spark 4.0 reads only this field.
      return { case: "array", value: { elementType: compileType(element), elements } };
    }
    default:
      throw new Error(`A literal node cannot hold a value of type ${toDdl(type)}`);
  }
}
