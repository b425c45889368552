import { InputError } from "../../common/input-error.js";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import type { Expression } from "../plan/expression.js";
import { newObservation, type Observation } from "../session/observations.js";
import type { SparkSession } from "../session/spark-session.js";
import type { AnySchema, Row } from "../types/index.js";
import type { DataFrame } from "./dataframe.js";

/** A frame whose actions also work out the aggregates `M`. */
export type ObservedDataFrame<
  S extends AnySchema = AnySchema,
  M extends AnySchema = AnySchema,
> = DataFrame<S> & Observed<M>;

interface Observed<M extends AnySchema> {
  /**
   * The aggregates over the rows that an action has read through this frame.
   * @example
   * const watched = sales.observe({ rows: F.count() });
   * await watched.write.parquet("sales");
   * const { rows } = await watched.metrics();
   */
  metrics(options?: ActionOptions): Promise<Row<M>>;
}

export function observed(frame: DataFrame, metrics: readonly Expression[]): ObservedDataFrame {
  if (metrics.length === 0) throw new InputError("observe needs an aggregate, such as F.count()");
  const observation = newObservation();
  return Object.assign(frame.derive({ kind: "observe", name: observation.name, metrics }), {
    metrics: (options?: ActionOptions) => read(frame.sparkSession, observation, options),
  });
}

/** The values come as literals. The server turns them into a row, so they are read as any other is. */
async function read(
  session: SparkSession,
  { latest }: Observation,
  options?: ActionOptions,
): Promise<Row> {
  if (latest?.rootErrorIdx !== undefined)
    throw new SparkError(latest.errors[latest.rootErrorIdx].message, {});
  if (!latest?.values.length) {
    throw new InputError("There are no metrics yet: first await an action that reads the frame");
  }
  const columns = latest.values.map((message, index): Expression => ({
    kind: "alias",
    child: { kind: "fromServer", message },
    names: [latest.keys[index]],
  }));
  const [row] = await session.range(1).derive({ kind: "project", columns }).collect(options);
  return row;
}
