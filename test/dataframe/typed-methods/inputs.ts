import { T, type SparkSession } from "../../../src/dataframe/index.js";

const point = T.struct({ e: T.notNull(T.struct({ f: T.notNull(T.int), g: T.int })), "x.y": T.int });

/** The frames that the cases start from, and arguments whose type is a union. */
export function inputsOf(spark: SparkSession) {
  const sales = spark.createDataFrame(
    [
      { id: 1, shop: "a", region: "north", spend: 12345678.5 },
      { id: 2, shop: "b", region: null, spend: null },
    ],
    { id: T.notNull(T.int), shop: T.notNull(T.string), region: T.string, spend: T.double },
  );
  const shops = spark.createDataFrame([{ shop: "c", id: 7n, size: 3 }], {
    shop: T.notNull(T.string),
    id: T.notNull(T.long),
    size: T.notNull(T.int),
  });
  const values = spark.createDataFrame(
    [{ n: 1, big: 2n, flag: true, text: "t", point: { e: { f: 1 } }, list: [1] }],
    {
      n: T.notNull(T.int),
      big: T.notNull(T.long),
      flag: T.notNull(T.boolean),
      text: T.notNull(T.string),
      price: T.decimal(9, 2),
      day: T.date,
      point: T.notNull(point),
      list: T.notNull(T.array(T.notNull(T.int))),
      lookup: T.map(T.string, T.double),
    },
  );
  const key = "region" as "region" | "spend";
  const shared = "id" as "id" | "shop";
  const fresh = "x" as "x" | "region";
  return { spark, sales, shops, values, key, shared, fresh };
}

export type Inputs = ReturnType<typeof inputsOf>;
