import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import { bind } from "../../features/expressions.js";
import { widthOf, type Metric } from "../../numeric/metric.js";
import { Points, type WeightedPoints } from "../../numeric/points.js";
import type { Run } from "../../run/run.js";
import { collectAs } from "../collect.js";
import { costBetween, double, fieldOfEach, total } from "./expressions.js";

export interface Walk {
  readonly metric: Metric;
  readonly radius: number;
  readonly limit: number;
}

/** The canopies that one merge reads are a single array, and this bounds its size. */
const MOST_VALUES_MERGED_AT_ONCE = 4_000_000;

/** Sail joins only arrays that agree on what can be null, so all are cast to this. */
const CANOPIES = T.array(T.struct({ row: T.array(T.double), copies: T.double }));

/** Walks the scaled rows of each block, then merges neighbouring blocks until one set is left. */
export async function walkBlocks(
  rows: DataFrame,
  blocks: number,
  rules: Walk,
  run: Run,
): Promise<WeightedPoints> {
  const width = widthOf(rules.metric);
  let found: DataFrame = rows
    .groupBy("partition", "block")
    .agg({ candidates: inOrder("order", F.struct("row", "copies")) })
    .select("block", { canopies: walk(F.col("candidates"), rules) });

  const runLength = Math.max(2, Math.floor(MOST_VALUES_MERGED_AT_ONCE / (rules.limit * width)));
  for (let left = blocks; left > 1; left = Math.ceil(left / runLength)) {
    found = found
      .groupBy({ run: F.floor(F.col("block").divide(runLength)).cast(T.int) })
      .agg({ candidates: F.flatten(inOrder("block", F.col("canopies"))) })
      .select({ block: F.col("run"), canopies: walk(F.col("candidates"), rules) });
  }

  const results = await collectAs<{ canopies: { row: number[]; copies: number }[] }>(found, run);
  const canopies = results.flatMap((result) => result.canopies);
  return {
    points: Points.of(
      canopies.map(({ row }) => row),
      width,
    ),
    weights: Float64Array.from(canopies, ({ copies }) => copies),
  };
}

/** Aggregates items into an array, by rising key. */
function inOrder(key: string, item: Column): Column {
  const sorted: Column = F.sort_array(F.collect_list(F.struct({ key, item })));
  return fieldOfEach(sorted, "item");
}

/**
 * From an array of `row` and `copies` to one of the same shape. It goes canopy by canopy: the first
 * row left starts one, which takes all that it covers. That equals a walk row by row, and it
 * rebuilds the immutable state far less often.
 */
function walk(candidates: Column, { metric, radius, limit }: Walk): Column {
  const copiesIn = (rows: Column): Column => total(fieldOfEach(rows, "copies"));
  const stateOf = (left: Column, canopies: Column): Column =>
    F.struct({ left, canopies }).cast(T.struct({ left: CANOPIES, canopies: CANOPIES }));
  const startCanopy = (left: Column, canopies: Column): Column =>
    bind(left.getItem(0).getField("row"), (row) => {
      const isOutside = (candidate: Column): Column =>
        costBetween(candidate.getField("row"), row, metric).gt(double(radius));
      return bind(F.filter(left, isOutside), (outside) => {
        const canopy = F.struct({ row, copies: copiesIn(left).minus(copiesIn(outside)) });
        return stateOf(outside, F.concat(canopies, F.array(canopy).cast(CANOPIES)));
      });
    });

  const last: Column = F.aggregate(
    F.sequence(1, F.least(F.size(candidates), F.lit(limit, T.int))),
    stateOf(candidates, F.slice(candidates, 1, 0)),
    (state: Column) => {
      const left = state.getField("left");
      return F.when(F.size(left).eq(0), state).otherwise(
        startCanopy(left, state.getField("canopies")),
      );
    },
  );
  return last.getField("canopies");
}
