import { T, type DataFrame, type SparkSession } from "../../src/dataframe/index.js";

export const saleSchema = {
  id: T.notNull(T.long),
  region: T.string,
  visits: T.notNull(T.int),
  spend: T.double,
};

export const regionSchema = { region: T.notNull(T.string), size: T.notNull(T.int) };

export const personSchema = {
  name: T.notNull(T.string),
  born: T.date,
  tags: T.array(T.notNull(T.string)),
  scores: T.map(T.string, T.int),
  address: T.struct({ city: T.notNull(T.string), zip: T.int }),
};

export declare const spark: SparkSession;
export declare const sales: DataFrame<typeof saleSchema>;
export declare const regions: DataFrame<typeof regionSchema>;
export declare const people: DataFrame<typeof personSchema>;
export declare const unknown: DataFrame;

export type Sale = { id: bigint; region: string | null; visits: number; spend: number | null };

/** The row type that collecting a frame gives. */
export declare function rowOf<R>(frame: { collect(): Promise<R[]> }): R;
