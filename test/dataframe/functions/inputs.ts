import { T, type Columns, type DataType, type SparkSession } from "../../../src/dataframe/index.js";
import type { DeepNullable } from "../../../src/dataframe/functions/define/results.js";

const { notNull } = T;
const list = <D extends DataType>(element: D) => notNull(T.array(notNull(element)));

/** Each input's type, the SQL for its value, and the release that it needs. */
const INPUTS = {
  byte: [notNull(T.byte), "3Y"],
  int: [notNull(T.int), "2"],
  long: [notNull(T.long), "5L"],
  float: [notNull(T.float), "0.5F"],
  double: [notNull(T.double), "0.25D"],
  decimal: [notNull(T.decimal(4, 2)), "12.50"],
  flag: [notNull(T.boolean), "true"],
  text: [notNull(T.string), "'ab cd'"],
  digits: [notNull(T.string), "'1010'"],
  dateText: [notNull(T.string), "'2024-02-29'"],
  json: [notNull(T.string), `'{"a":1,"b":[2]}'`],
  xml: [notNull(T.string), "'<r><a>1</a></r>'"],
  bytes: [notNull(T.binary), "cast('0123456789abcdef' as binary)"],
  date: [notNull(T.date), "date'2024-02-29'"],
  instant: [notNull(T.timestamp), "timestamp'2024-02-29 10:20:30'"],
  local: [notNull(T.timestampNtz), "timestamp_ntz'2024-02-29 10:20:30'"],
  time: [notNull(T.time), "time'10:20:30'", "4.1"],
  span: [notNull(T.dayTimeInterval), "interval '1 02:00:00' day to second"],
  variant: [notNull(T.variant), `parse_json('{"a":1,"b":[2]}')`],
  maybe: [T.int, "cast(null as int)"],
  ints: [list(T.int), "array(3, 1, 2)"],
  holes: [notNull(T.array(T.long)), "array(1L, null)"],
  words: [list(T.string), "array('x', 'y', 'z')"],
  vector: [list(T.float), "array(3F, 4F)"],
  grid: [list(list(T.int)), "array(array(1), array(2))"],
  pair: [notNull(T.struct({ a: notNull(T.int), b: T.string })), "struct(1 a, 'x' b)"],
  entries: [
    list(T.struct({ key: notNull(T.string), value: T.int })),
    "array(struct('k' key, 1 value))",
  ],
  map: [notNull(T.map(T.string, notNull(T.int))), "map('k', 1)"],
  point: [notNull(T.binary), "X'0101000000000000000000F03F0000000000000040'"],
  bitmap: [notNull(T.binary), "bitmap_construct_agg(1)"],
  hll: [notNull(T.binary), "hll_sketch_agg(1)"],
  theta: [notNull(T.binary), "theta_sketch_agg(1)", "4.1"],
  kllLong: [notNull(T.binary), "kll_sketch_agg_bigint(1L)", "4.1"],
  kllFloat: [notNull(T.binary), "kll_sketch_agg_float(1F)", "4.1"],
  kllDouble: [notNull(T.binary), "kll_sketch_agg_double(1D)", "4.1"],
  tupleDouble: [notNull(T.binary), "tuple_sketch_agg_double(1, 1D)", "4.2"],
  tupleInt: [notNull(T.binary), "tuple_sketch_agg_integer(1, 1)", "4.2"],
} as const;

type Types = { [Name in keyof typeof INPUTS]: (typeof INPUTS)[Name][0] };

export type Inputs = Columns<Types>;
export type NullableInputs = Columns<{ [Name in keyof Types]: DeepNullable<Types[Name]> }>;

export function isAtLeast(version: string, needed = "4.0") {
  return version.localeCompare(needed, "en", { numeric: true }) >= 0;
}

/** One row of inputs, as a frame with the declared types and as one where all may be null. */
export async function inputFrames(spark: SparkSession) {
  const inputs = Object.entries(INPUTS);
  const present = inputs.filter(([, input]) => isAtLeast(spark.version(), input[2]));
  const values = present.map(([name, [, sql]]) => `${sql} as \`${name}\``);
  const rows = await spark
    .range(1)
    .selectExpr(...values)
    .collect();
  const frame = (adapt: (type: DataType) => DataType) =>
    spark
      .createDataFrame(
        rows,
        Object.fromEntries(present.map(([name, [type]]) => [name, adapt(type)])),
      )
      .untyped();
  return {
    frames: { declared: frame((type) => type), nullable: frame(loosen) },
    absent: inputs.filter((input) => !present.includes(input)).map(([name]) => name),
  };
}

function loosen(type: DataType): DataType {
  if (type.kind === "array") return T.array(loosen(type.element));
  if (type.kind === "map") return T.map(type.key, loosen(type.value));
  if (type.kind !== "struct") return { ...type, nullable: true };
  return T.struct(type.fields.map((field) => ({ ...field, type: loosen(field.type) })));
}
