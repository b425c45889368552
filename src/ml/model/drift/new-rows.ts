import type { ActionOptions } from "../../../connect/index.js";
import type { DataFrame } from "../../../dataframe/index.js";
import { encodeFeatures, joinParts, withNaNForNull } from "../../features/encode-plan.js";
import { columnsEncoder, rowEncoder } from "../../features/encode-row.js";
import type { FeatureColumns, InputValues } from "../../features/encode-row.js";
import { RowLayout } from "../../features/feature.js";
import { Random } from "../../numeric/random.js";
import { withInputErrors } from "../../run/refusal.js";
import type { Scorer } from "../scorer.js";
import { denseOnly, SparseLabeller } from "../sparse-labeller.js";
import { rowsToCompare } from "./measures.js";

const SEED = 1;

/** An even sample of some new rows, as raw numbers. It takes them from the client or from Spark. */
export class NewRows {
  readonly raw: Float64Array[] = [];
  /** The model's, with the baseline's categories after its own, whose codes stay as they are. */
  readonly layout: RowLayout;
  readonly #chance: number;
  readonly #random = new Random(SEED);
  #encoderFor: ReturnType<typeof columnsEncoder> | undefined;
  #next: number;

  /** `count` is the number of rows that the sample is drawn from. */
  constructor(
    { definition: { features, baseline }, layout, k, labeller }: Scorer,
    readonly count: number,
  ) {
    if (labeller instanceof SparseLabeller) denseOnly();
    const listed = new Map(baseline?.categories.map(({ column, shares }) => [column, shares]));
    const starts = new Map(layout.slots.map(({ feature, start }) => [feature, start]));
    this.layout = new RowLayout(
      features.map((feature) => {
        if (feature.kind !== "category") return feature;
        const more = listed.get(Number(starts.get(feature)))?.map(([value]) => value) ?? [];
        return { ...feature, values: [...new Set([...feature.values, ...more])] };
      }),
    );
    this.#chance = Math.min(1, rowsToCompare(layout.width, k) / count);
    this.#next = this.#gap();
  }

  addObjects(rows: readonly InputValues[]): this {
    const encode = rowEncoder(this.layout);
    return this.#draw(rows.length, (row, raw) => encode(rows[row], raw));
  }

  addColumns(columns: FeatureColumns): this {
    return this.#draw(
      columns[0].length,
      (this.#encoderFor ??= columnsEncoder(this.layout))(columns),
    );
  }

  async addFrame(frame: DataFrame, options: ActionOptions): Promise<this> {
    const { fields } = await frame.schema(options);
    const drawn = this.#chance < 1 ? frame.sample(this.#chance, { seed: SEED }) : frame;
    const { source, parts } = encodeFeatures(drawn, fields, this.layout);
    const query = source.select({ values: joinParts(parts.map(withNaNForNull)) });
    for (const { values } of await withInputErrors(query.collect(options))) {
      this.raw.push(Float64Array.from(values as number[]));
    }
    return this;
  }

  #draw(count: number, encode: (row: number, raw: Float64Array) => void): this {
    for (; this.#next < count; this.#next += 1 + this.#gap()) {
      const raw = new Float64Array(this.layout.width);
      encode(this.#next, raw);
      this.raw.push(raw);
    }
    this.#next -= count;
    return this;
  }

  /** The rows that pass before the next is drawn. */
  #gap(): number {
    return Math.floor(Math.log(1 - this.#random.uniform()) / Math.log1p(-this.#chance));
  }
}
