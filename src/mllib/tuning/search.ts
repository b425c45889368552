// Scores each setting of a grid on rows that were held out.
import { randomUUID } from "node:crypto";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { CACHE_VIEW_PREFIX } from "../../connect/session-cleaner.js";
import { F, quoteName, type Column, type DataFrame } from "../../dataframe/index.js";
import type { Evaluator } from "../operators.js";
import { fitStage } from "../pipeline.js";
import { closeAll } from "../server.js";
import type { FittingStage } from "../typing.js";
import { configured, type ParamMap } from "./grid.js";

export interface Search {
  readonly estimator: FittingStage;
  readonly estimatorParamMaps: readonly ParamMap[];
  readonly evaluator: Evaluator;
  readonly parallelism: number;
}

/** Each row gets a number, and each split holds out those in a range, up to just before its end. */
export interface Splits {
  readonly number: Column;
  readonly ranges: readonly (readonly [from: number, to: number])[];
}

/** The metric of each setting, in each split. */
export async function scoreGrid(
  frame: DataFrame,
  search: Search,
  splits: Splits,
  options: ActionOptions,
): Promise<number[][]> {
  const spark = frame.sparkSession;
  // The numbers are drawn once and cached, or rows that come in another order would change sides.
  // The view's name is a column too, which keeps this cache apart from every other.
  const name = CACHE_VIEW_PREFIX + randomUUID().replaceAll("-", "");
  const drawn = `${name}_number`;
  await spark.runner.client.cleaner.start();
  try {
    await frame
      .untyped()
      .withColumn(drawn, splits.number)
      .withColumn(name, F.lit(name))
      .createTempView(name, options);
    const rows = await spark.table(name).persist(undefined, options);
    const scores = search.estimatorParamMaps.map((): number[] => []);
    for (const [from, to] of splits.ranges) {
      const isHeldOut = F.col(drawn).gte(from).and(F.col(drawn).lt(to));
      const [training, heldOut] = [isHeldOut.not(), isHeldOut].map((side) =>
        rows.where(side).drop(name, drawn),
      );
      if ((await training.isEmpty(options)) || (await heldOut.isEmpty(options))) {
        throw new InputError("A split has no rows on one side. Give more rows, or fewer folds");
      }
      await inParallel(search.estimatorParamMaps, search.parallelism, async (map, at) => {
        const model = await fitStage(
          configured(search.estimator, map) as FittingStage,
          training,
          options,
        );
        try {
          scores[at].push(
            await search.evaluator.evaluate(model.transform(heldOut as never), options),
          );
        } finally {
          await closeAll([model], { quietly: true });
        }
      });
    }
    return scores;
  } finally {
    // If this fails, the view goes with the session.
    await spark.catalog.dropTempView(name).catch(() => undefined);
  }
}

/** After a failure it starts no more, and waits for those under way. */
async function inParallel<Item>(
  items: readonly Item[],
  width: number,
  work: (item: Item, index: number) => Promise<void>,
): Promise<void> {
  const waiting = items.entries();
  const errors: unknown[] = [];
  const worker = async (): Promise<void> => {
    for (const [index, item] of waiting) {
      if (errors.length === 0)
        await work(item, index).catch((error: unknown) => errors.push(error));
    }
  };
  await Promise.all(items.slice(0, width).map(worker));
  if (errors.length > 0) throw errors[0];
}

/** The first of the best. A NaN never wins. */
export function bestOf(metrics: readonly number[], evaluator: Evaluator): number {
  const numbers = metrics.filter((metric) => !Number.isNaN(metric));
  return metrics.indexOf(evaluator.isLargerBetter() ? Math.max(...numbers) : Math.min(...numbers));
}

/** The folds that a column states. A row outside them fails the search, or it would always train. */
export function statedFolds(foldCol: string, numFolds: number): Splits {
  const folds = Array.from({ length: numFolds }, (_, fold) => fold);
  const fold = F.col(quoteName(foldCol));
  const complaint = `foldCol ${quote(foldCol)} must hold whole numbers from 0 to ${numFolds - 1}`;
  return {
    number: F.when(fold.isin(folds), fold).otherwise(F.raise_error(F.lit(complaint))),
    ranges: folds.map((fold) => [fold, fold + 1]),
  };
}
