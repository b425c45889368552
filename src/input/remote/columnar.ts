import type { SchemaTree } from "hyparquet";
import { SparkError } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataType } from "../../dataframe/index.js";
import { sparkType } from "../formats/parquet-types.js";
import { typedFrame, type RawFrame } from "./raw-frame.js";
import { AS_LISTED, FILE, withFile, type ListedSource } from "./source.js";

/** How Spark is told to read a column, and what turns that into its values. */
interface Reading {
  readonly type: DataType;
  readonly value?: (stored: Column) => Column;
}

/** Has Spark read Parquet or ORC, with every column that any of the files has. */
export async function columnarFrame(
  source: ListedSource,
  format: "parquet" | "orc",
): Promise<RawFrame> {
  const reader = source.spark.read.format(format).options(AS_LISTED);
  try {
    const frame = withFile(reader.load(source.patterns, { mergeSchema: true }));
    return typedFrame(frame, (await frame.schema(source.action)).fields, format);
  } catch (error) {
    if (!(error instanceof SparkError && /PARQUET_TYPE_/.test(error.message))) throw error;
  }
  // One type that Spark lacks stops it from working out a schema. Given one, it reads what is stored.
  const columns = [...(await readFooters(source))];
  const schema = T.struct(columns.map(([name, { type }]) => ({ name, type })));
  const values = columns.map(([name, { value }]) =>
    (value?.(named(name)) ?? named(name)).alias(name),
  );
  const frame = withFile(reader.schema(schema).load(source.patterns).untyped()).select(
    ...values,
    FILE,
  );
  return typedFrame(frame, (await frame.schema(source.action)).fields, format);
}

/** A file ends with its footer, the footer's length in four bytes, and `PAR1`. */
async function readFooters({
  spark,
  patterns,
  action,
}: ListedSource): Promise<Map<string, Reading>> {
  const { parquetMetadata, parquetSchema } = await import("hyparquet");
  const content = F.col("content");
  const length = littleEndian(F.substring(content, -8, 4), 4)
    .plus(8)
    .cast(T.int);
  const footers = spark.read
    .format("binaryFile")
    .load(patterns, AS_LISTED)
    .select({ footer: F.call("substring", content, length.multiply(-1)) });
  const columns = new Map<string, Reading>();
  for await (const { footer } of footers.toLocalIterator(action)) {
    const { children } = parquetSchema(
      parquetMetadata(Uint8Array.from(footer as Uint8Array).buffer),
    );
    for (const field of children) columns.set(field.element.name, readingOf(field));
  }
  return columns;
}

function readingOf(field: SchemaTree): Reading {
  const [{ element, children }, exact] = [field, sparkType(field)];
  if (exact) return { type: exact };
  const { logical_type: logical, converted_type: converted } = element;
  const annotation = converted ?? logical?.type ?? "";
  if (annotation === "LIST" || annotation === "MAP") {
    const [{ type, value }, entry] = children[0].children.map(readingOf);
    if (annotation === "MAP") return { type: T.map(type, entry.type) };
    return { type: T.array(type), value: value && ((list) => F.transform(list, value)) };
  }
  if (children.length > 0) {
    return {
      type: T.struct(
        children.map((one) => ({ name: one.element.name, type: readingOf(one).type })),
      ),
    };
  }
  if (annotation === "FLOAT16") return { type: T.binary, value: halfFloat };
  const type = sparkType({ ...field, element: { name: "", type: element.type } }) ?? T.binary;
  if (logical?.type !== "TIME" && logical?.type !== "TIMESTAMP") return { type };
  const nanos = F.lit({ MILLIS: 1e6, MICROS: 1e3, NANOS: 1 }[logical.unit], T.long);
  return { type, value: (ticks) => timeText(ticks.cast(T.long).multiply(nanos), logical) };
}

/** Spark's timestamps end at microseconds, so only text keeps every digit. */
function timeText(
  nanos: Column,
  { type, isAdjustedToUTC }: { type: string; isAdjustedToUTC: boolean },
): Column {
  const fraction = F.pmod(nanos, 1_000_000_000);
  const seconds = F.call("div", nanos.minus(fraction), F.lit(1_000_000_000));
  const time = F.lit("1970-01-01")
    .cast(T.timestampNtz)
    .plus(F.make_dt_interval(0, 0, 0, seconds));
  const whole = F.date_format(time, type === "TIME" ? "HH:mm:ss." : "yyyy-MM-dd'T'HH:mm:ss.");
  return F.concat(
    whole,
    F.lpad(fraction.cast(T.string), 9, "0"),
    F.lit(isAdjustedToUTC ? "Z" : ""),
  );
}

/** A sign, five bits of exponent and ten of fraction. Every such number is exact as a float. */
function halfFloat(bytes: Column): Column {
  const bits = littleEndian(bytes, 2);
  const [exponent, fraction] = [F.shiftright(bits, 10).mod(32), bits.mod(1024)];
  const size = F.when(exponent.eq(31), F.when(fraction.eq(0), Infinity).otherwise(NaN))
    .when(exponent.eq(0), fraction.multiply(2 ** -24))
    .otherwise(fraction.plus(1024).multiply(F.pow(F.lit(2), exponent.minus(25))));
  return size.multiply(F.when(bits.gte(2 ** 15), -1).otherwise(1)).cast(T.float);
}

function littleEndian(bytes: Column, count: number): Column {
  const reversed = Array.from({ length: count }, (_, at) => F.substring(bytes, count - at, 1));
  return F.conv(F.hex(F.concat(...reversed)), 16, 10).cast(T.long);
}
