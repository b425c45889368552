import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { listOf } from "../checks.js";
import type { ScalarLiteral } from "../column/index.js";
import { scalarLiteral } from "../column/literal.js";
import type { Statistic } from "../plan/operation.js";
import { quoteName, type ArrayType, type Known, type AnySchema } from "../types/index.js";
import type { DoubtfulName } from "../typing/certainty.js";
import type { ColumnName, Doubted, NumericName, Settled } from "../typing/schema.js";
import type { ColumnOrName, Given } from "../typing/selection.js";
import { selectionNodes } from "./arguments.js";
import type { DataFrame } from "./dataframe.js";
import { fixSeed, type Seed } from "./sampling.js";

type FrequentItems<S extends AnySchema, Names extends readonly string[]> = Doubted<
  Settled<{ [Name in Names[number] as `${Name}_freqItems`]: ArrayType<Known<S[Name]>, false> }>,
  `${DoubtfulName<Names> & string}_freqItems`
>;

/** Statistics of a frame's columns. */
export class DataFrameStatFunctions<S extends AnySchema = AnySchema> {
  /** @internal Use `DataFrame.stat`. */
  constructor(private readonly frame: DataFrame) {}

  /**
   * Pearson's correlation. Spark counts a null as 0 here, while `F.corr` skips its row.
   * @example
   * const r = await sales.stat.corr("visits", "spend");
   */
  corr(first: NumericName<S>, second: NumericName<S>, options?: ActionOptions): Promise<number> {
    return this.compute({ kind: "corr", first, second }, options);
  }

  /**
   * The sample covariance. Spark counts a null as 0 here, while `F.covar_samp` skips its row.
   * @example
   * const covariance = await sales.stat.cov("visits", "spend");
   */
  cov(first: NumericName<S>, second: NumericName<S>, options?: ActionOptions): Promise<number> {
    return this.compute({ kind: "cov", first, second }, options);
  }

  /**
   * Quantiles of one column or of several. A `relativeError` of 0 makes them exact.
   * @example
   * const [median] = await sales.stat.approxQuantile("spend", [0.5], 0.01);
   */
  approxQuantile(
    name: NumericName<S>,
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[]>;
  approxQuantile(
    names: readonly NumericName<S>[],
    probabilities: readonly number[],
    relativeError: number,
    options?: ActionOptions,
  ): Promise<number[][]>;
  async approxQuantile(
    names: string | readonly string[],
    probabilities: readonly number[],
    error: number,
    options?: ActionOptions,
  ): Promise<number[] | number[][]> {
    const outside = probabilities.find((probability) => !(probability >= 0 && probability <= 1));
    if (outside !== undefined) {
      throw new InputError(`A probability must be from 0 to 1, got ${outside}`);
    }
    const node = { kind: "approxQuantile", names: listOf(names), probabilities, error } as const;
    const quantiles = await this.compute<number[][]>(node, options);
    return typeof names === "string" ? quantiles[0] : quantiles;
  }

  /**
   * Counts each pair of values: a row for each of `first`, and a column for each of `second`.
   * @example
   * await sales.stat.crosstab("region", "visits").show();
   */
  crosstab(first: ColumnName<S>, second: ColumnName<S>): DataFrame {
    // Spark names the first column after the names as it got them, in their backticks.
    return this.frame
      .derive({ kind: "crosstab", first, second })
      .withColumnRenamed(`${quoteName(first)}_${quoteName(second)}`, `${first}_${second}`);
  }

  /**
   * The values that make up at least `support` of each column, and maybe some that do not.
   * @example
   * await sales.stat.freqItems(["region"], 0.2).show();
   */
  freqItems<K extends ColumnName<S>, const Names extends readonly K[] = K[]>(
    names: Names,
    support = 0.01,
  ): DataFrame<FrequentItems<S, Names>> {
    return this.frame
      .derive({ kind: "freqItems", names: [...names], support })
      .derive({ kind: "toDF", names: names.map((name) => `${name}_freqItems`) });
  }

  /**
   * Samples each value of a column at its own rate, and leaves out values that have none.
   * @example
   * sales.stat.sampleBy("region", { north: 0.1, south: 0.5 }, 7);
   */
  sampleBy(
    column: Given<S, ColumnOrName<S>>,
    fractions: ReadonlyMap<ScalarLiteral, number> | Readonly<Record<string, number>>,
    seed?: Seed,
  ): DataFrame<S> {
    const entries = Symbol.iterator in fractions ? [...fractions] : strataOf(fractions);
    return this.frame.derive({
      kind: "sampleBy",
      column: selectionNodes([column])[0],
      fractions: entries.map(([stratum, fraction]) => [scalarLiteral(stratum), fraction]),
      seed: fixSeed(seed),
    });
  }

  private compute<V>(statistic: Statistic, options?: ActionOptions): Promise<V> {
    return this.frame.sparkSession.runner.scalar(this.frame.derive(statistic).plan, options);
  }
}

/** Keys are always text, and Spark matches strata by type, so the key `1` must also go as a number. */
function strataOf(fractions: Readonly<Record<string, number>>): [ScalarLiteral, number][] {
  return Object.entries(fractions).flatMap(([key, fraction]) => {
    const lookalikes = [Number(key), true, false].filter((value) => String(value) === key);
    return [key, ...lookalikes].map((stratum): [ScalarLiteral, number] => [stratum, fraction]);
  });
}
