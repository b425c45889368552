import { z } from "zod";
import { oneOf } from "../../../common/options.js";

export const sqlOptions = z.strictObject({
  dialect: oneOf("spark", "postgresql", "duckdb").default("spark").describe("Engine that runs it"),
  output: oneOf("cluster", "name").default("cluster").describe("The cluster's id, or its name"),
});

export type SqlOptions = z.input<typeof sqlOptions>;
export type SqlSettings = z.output<typeof sqlOptions>;
export type SqlDialect = SqlSettings["dialect"];
