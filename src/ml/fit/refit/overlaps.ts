import { InputError } from "../../../common/input-error.js";
import { F, type Column, type DataFrame } from "../../../dataframe/index.js";
import { formatCount } from "../../../display/numbers.js";
import { inputChanged } from "../../engine/unchanged.js";
import { checkedWeight, labelFrame, MATCH } from "../../model/label-frame.js";
import type { Model } from "../../model/model.js";
import { sum } from "../../numeric/arrays.js";
import type { Run } from "../../run/run.js";

/** The rows that an earlier cluster and a new one have in common. Each is known by its position. */
export interface Overlap {
  readonly from: number;
  readonly to: number;
  readonly rows: number;
  /** These rows' summed costs to the earlier centre and to the new one. */
  readonly earlierCost: number;
  readonly cost: number;
  readonly weightedCost: number;
}

const MOST_OVERLAPS = 4_000_000;
const EARLIER = "sparkwright_earlier";

/** Labels the fitted rows by both models, in one read of the input. */
export async function countOverlaps(
  frame: DataFrame,
  previous: Model,
  next: Model,
  run: Run,
): Promise<Overlap[]> {
  const label = (rows: DataFrame, { definition, layout, labeller }: Model): Promise<DataFrame> =>
    labelFrame(rows, definition, layout, labeller, run.actionOptions);
  // The new model alone decides which rows are skipped.
  const once = await label(frame, previous.withMissing("fill"));
  const twice = await label(once.withColumnRenamed(MATCH, EARLIER), next);

  const { weightColumn } = next.definition;
  const [earlier, match]: Column[] = [F.col(EARLIER), F.col(MATCH)];
  const weight = weightColumn === undefined ? F.lit(1) : checkedWeight(twice, weightColumn);
  // A filter here would be pushed below the labelling, which would then be done twice.
  const groups = twice
    .groupBy(earlier.getField("cluster").alias("from"), match.getField("cluster").alias("to"))
    .agg({
      rows: F.count("*"),
      earlierCost: F.sum(earlier.getField("cost")),
      cost: F.sum(match.getField("cost")),
      weightedCost: F.sum(F.when(match.isNotNull(), match.getField("cost").multiply(weight))),
    });
  const found = await run.collect(groups.limit(MOST_OVERLAPS + 1));
  if (found.length > MOST_OVERLAPS) {
    const pairs = `${formatCount(MOST_OVERLAPS)} pairs of them share rows`;
    throw new InputError(`The clusters are too unlike the earlier ones to keep ids: over ${pairs}`);
  }
  const overlaps = found
    .filter(({ to }) => to !== null)
    .map((group) => ({ ...group, rows: Number(group.rows) }) as Overlap)
    .sort((a, b) => a.from - b.from || a.to - b.to);
  if (sum(overlaps.map(({ rows }) => rows)) !== next.summary.rows) throw inputChanged();
  return overlaps;
}
