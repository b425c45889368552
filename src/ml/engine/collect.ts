import type { DataFrame } from "../../dataframe/index.js";
import type { Run } from "../run/run.js";

/**
 * The rows of a query, in the shape that its author vouches for. Plans here are made of columns
 * whose types only the server knows.
 */
export async function collectAs<Shape>(frame: DataFrame, run: Run): Promise<Shape[]> {
  return (await run.collect(frame)) as Shape[];
}
