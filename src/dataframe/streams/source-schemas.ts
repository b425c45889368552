import type { AnySchema, ScalarType } from "../types/index.js";

type Rate = { timestamp: ScalarType<"timestamp">; value: ScalarType<"long"> };

type Kafka = {
  key: ScalarType<"binary">;
  value: ScalarType<"binary">;
  topic: ScalarType<"string">;
  partition: ScalarType<"int">;
  offset: ScalarType<"long">;
  timestamp: ScalarType<"timestamp">;
  timestampType: ScalarType<"int">;
};

/** The sources whose columns Spark fixes. */
interface FixedSchemas {
  rate: Rate;
  "rate-micro-batch": Rate;
  kafka: Kafka;
  text: { value: ScalarType<"string"> };
}

/** The columns of a source, unless the reader has been given a schema. */
export type SchemaOfFormat<Format, Given extends AnySchema> = string extends keyof Given
  ? Format extends keyof FixedSchemas
    ? FixedSchemas[Format]
    : Given
  : Given;
