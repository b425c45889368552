import { F, T, type DataFrame } from "../../../dataframe/index.js";
import { range } from "../../numeric/arrays.js";
import type { Run } from "../../run/run.js";

/** A frame of `node` and the named vectors. */
export function upload(
  vectors: Readonly<Record<string, Float64Array>>,
  { session }: Run,
): DataFrame {
  const columns = Object.values(vectors);
  const rows = range(columns[0].length).map((node) => ({
    node,
    values: columns.map((vector) => vector[node]),
  }));
  const unpacked = Object.keys(vectors).map((name, at) => F.col("values").getItem(at).alias(name));
  const frame: DataFrame = session.createDataFrame(rows, {
    node: T.int,
    values: T.array(T.double),
  });
  return frame.select("node", unpacked);
}

/** The named columns of a frame by `node`, with zeros for the nodes that it lacks. */
export async function download(
  frame: DataFrame,
  names: readonly string[],
  size: number,
  run: Run,
): Promise<Float64Array[]> {
  const values = F.array(...names.map((name) => F.col(name).cast(T.double)));
  const vectors = names.map(() => new Float64Array(size));
  for await (const row of frame.select("node", { values }).toLocalIterator(run.actionOptions)) {
    (row.values as number[]).forEach((value, at) => (vectors[at][row.node as number] = value));
  }
  return vectors;
}
