export type DataFrame = never;
export type SparkSession = unknown;
