import { create } from "@bufbuild/protobuf";
import { InputError } from "../../common/input-error.js";
import {
  DataTypeSchema,
  type DataType as TypeMessage,
} from "../../connect/generated/spark/connect/types_pb.js";
import {
  T,
  toDdl,
  withNullability,
  type DataType,
  type Metadata,
  type ScalarKind,
} from "../types/index.js";
import type { Choice } from "./messages.js";

type TypeChoice = Choice<typeof DataTypeSchema, "kind">;

export function compileType(type: DataType): TypeMessage {
  return create(DataTypeSchema, { kind: typeChoice(type) });
}

function typeChoice(type: DataType): TypeChoice {
  switch (type.kind) {
    case "int":
      return { case: "integer", value: {} };
    case "decimal":
      return { case: "decimal", value: { precision: type.precision, scale: type.scale } };
    case "array": {
      const { element } = type;
      const value = { elementType: compileType(element), containsNull: element.nullable };
      return { case: "array", value };
    }
    case "map": {
      const types = { keyType: compileType(type.key), valueType: compileType(type.value) };
      return { case: "map", value: { ...types, valueContainsNull: type.value.nullable } };
    }
    case "struct": {
      const fields = type.fields.map((field) => ({
        name: field.name,
        dataType: compileType(field.type),
        nullable: field.type.nullable,
        metadata: field.metadata && JSON.stringify(field.metadata),
      }));
      return { case: "struct", value: { fields } };
    }
    case "unknown":
      throw new InputError(`The type ${toDdl(type)} cannot be sent to the server`);
    default:
      return { case: type.kind, value: {} };
  }
}

/** The type that a message from the server describes. */
export function parseType(message: TypeMessage | undefined, nullable = true): DataType {
  const type = parseKind(message?.kind ?? { case: undefined });
  return nullable ? type : withNullability(type, false);
}

function parseKind(kind: TypeMessage["kind"]): DataType {
  switch (kind.case) {
    case "integer":
      return T.int;
    case "char":
    case "varChar":
      return T.string;
    case "decimal":
      return T.decimal(kind.value.precision ?? 10, kind.value.scale ?? 0);
    case "array":
      return T.array(parseType(kind.value.elementType, kind.value.containsNull));
    case "map": {
      const { keyType, valueType, valueContainsNull } = kind.value;
      return T.map(parseType(keyType), parseType(valueType, valueContainsNull));
    }
    case "struct":
      return T.struct(
        kind.value.fields.map(({ name, dataType, nullable, metadata }) => ({
          name,
          type: parseType(dataType, nullable),
          ...(metadata && metadata !== "{}" && { metadata: JSON.parse(metadata) as Metadata }),
        })),
      );
    case "udt": {
      const { jvmClass, pythonClass, sqlType } = kind.value;
      const storedAs = sqlType && parseType(sqlType);
      return { ...T.unknown, name: jvmClass ?? pythonClass, storedAs };
    }
    default:
      return isScalarKind(kind.case) ? T[kind.case] : { ...T.unknown, name: kind.case };
  }
}

function isScalarKind(name: string | undefined): name is ScalarKind {
  return name !== undefined && Object.hasOwn(T, name);
}
