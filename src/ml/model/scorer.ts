// This file and all that it imports run anywhere: they need neither Spark nor Node.
import { InputError } from "../../common/input-error.js";
import { describeCentre } from "../features/describe-centre.js";
import { IS_MODEL } from "../../common/model-brand.js";
import type { FeatureColumns, InputValues } from "../features/encode-row.js";
import { RowLayout, type ColumnReading, type Feature } from "../features/feature.js";
import { unscaleRow } from "../numeric/space.js";
import type { MissingPolicy } from "../options.js";
import {
  columnsAssigner,
  rowAssigner,
  type Assignment,
  type Assignments,
  type ColumnsAssigner,
  type RowAssigner,
} from "./assign-rows.js";
import type { Labeller } from "./labeller.js";
import { renamed, type ClusterNames } from "./names.js";
import { FORMAT, FORMAT_VERSION, MISSING_POLICIES, type ModelCore } from "./saved-model.js";
import { savedSummary } from "./saved-summary.js";
import { listsCentres, type Centre, type Method, type Summary } from "./summary.js";

export interface ModelFeature<Name extends string = string> {
  readonly name: Name;
  readonly kind: Feature["kind"];
}

/** An object with a value, or null, under each feature's name. It may have more. */
export type FeatureValues<Name extends string> = string extends Name
  ? object
  : Readonly<Record<Name, unknown>> | (Readonly<Record<Name, unknown>> & InputValues);

/**
 * The part of a model that needs no server: it labels rows where it runs, and never changes.
 * Methods read the feature names from `this`, so that any scorer is also a plain `Scorer`.
 */
export class Scorer<out Name extends string = string> {
  readonly #core: ModelCore;
  readonly #labeller: Labeller;
  readonly #layout: RowLayout;
  // These are made when they are first needed.
  #centres: Centre[] | undefined;
  #assignRow: RowAssigner | undefined;
  #assignColumns: ColumnsAssigner | undefined;

  /** @internal Models come from `fit`, `loadModel` and `modelFromJSON`. */
  constructor(core: ModelCore, labeller: Labeller) {
    this.#core = deepFreeze(core);
    this.#labeller = labeller;
    this.#layout = new RowLayout(core.features);
  }

  /**
   * What the fit found, and how: sizes, centres, scores and warnings.
   * @example
   * for (const { size } of model.summary.clusters) console.log(size);
   */
  get summary(): Summary {
    return this.#core.summary;
  }

  /**
   * The method that made the model.
   * @example
   * console.log(model.method);
   */
  get method(): Method {
    return this.summary.method;
  }

  /**
   * The number of clusters.
   * @example
   * console.log(`${model.k} clusters`);
   */
  get k(): number {
    return this.summary.k;
  }

  /**
   * The centres in the order of `summary.clusters`, in the input's units.
   * @example
   * console.table(model.centres);
   */
  get centres(): Centre[] {
    if (listsCentres(this.summary)) return this.summary.clusters.map(({ centre }) => centre);
    const { scaling } = this.#core.space;
    const scaled = this.#labeller.centres.rows();
    return (this.#centres ??= scaled.map((centre) =>
      describeCentre(this.#layout, unscaleRow(scaling, centre)),
    ));
  }

  /**
   * The columns that the model reads, and how it reads each.
   * @example
   * const names = model.features.map(({ name }) => name);
   */
  get features(): ModelFeature<Name>[] {
    return this.#core.features.map(({ name, kind }) => ({ name: name as Name, kind }));
  }

  /**
   * What becomes of a row with a missing value.
   * @example
   * const skipsRows = model.missing === "skip";
   */
  get missing(): MissingPolicy {
    return this.#core.missing;
  }

  /** @internal */
  get [IS_MODEL](): boolean {
    return true;
  }

  /** @internal All of the model but its labeller. */
  get definition(): ModelCore {
    return this.#core;
  }

  /** @internal */
  get labeller(): Labeller {
    return this.#labeller;
  }

  /** @internal */
  get layout(): RowLayout {
    return this.#layout;
  }

  /** @internal A model of the same class, with some parts replaced. */
  withCore(parts: Partial<ModelCore>): this {
    const Class = this.constructor as new (core: ModelCore, labeller: Labeller) => this;
    return new Class({ ...this.#core, ...parts }, this.#labeller);
  }

  /** @internal The same model, with each feature reading values as its column of a file was read. */
  withReading(readingOf: (feature: Feature) => ColumnReading): this {
    const features = this.#core.features.map((feature) => ({ ...feature, ...readingOf(feature) }));
    return this.withCore({ features });
  }

  /**
   * The same model under another policy for missing values.
   * @example
   * model.withMissing("fill").transform(sales);
   */
  withMissing(missing: MissingPolicy): this {
    if (!MISSING_POLICIES.includes(missing)) {
      const choices = MISSING_POLICIES.join(", ");
      throw new InputError(`missing must be one of ${choices}, got ${JSON.stringify(missing)}`);
    }
    return this.withCore({ missing });
  }

  /**
   * The same model with names for some clusters, by id. They are saved with it, and a refit keeps
   * them. The empty name takes a name away.
   * @example
   * const named = model.withNames({ 0: "Regulars", 1: "Big spenders" });
   */
  withNames(names: ClusterNames): this {
    const { summary } = this;
    return this.withCore({ summary: { ...summary, clusters: renamed(summary.clusters, names) } });
  }

  /**
   * A row's cluster, worked out locally. Null if the row is skipped for a missing value.
   * @example
   * const cluster = model.predict({ visits: 3, spend: 12.5 });
   */
  predict<N extends string>(this: Scorer<N>, row: FeatureValues<NoInfer<N>>): number | null {
    return this.assign<N>(row)?.cluster ?? null;
  }

  /**
   * Like `predict`, with the cluster's name and the distance to its centre.
   * @example
   * const distance = model.assign({ visits: 3, spend: 12.5 })?.distance;
   */
  assign<N extends string>(this: Scorer<N>, row: FeatureValues<NoInfer<N>>): Assignment | null {
    this.#assignRow ??= rowAssigner(this.#core, this.#layout, this.#labeller);
    return this.#assignRow(row as InputValues);
  }

  /**
   * @internal `assign` for many rows. A skipped row gets the cluster -1. The rows are read in
   * order, so after an error the first that is untouched is the one at fault.
   */
  assignRows(columns: FeatureColumns, into: Assignments): void {
    this.#assignColumns ??= columnsAssigner(this.#core, this.#layout, this.#labeller);
    this.#assignColumns(columns, into);
  }

  /**
   * What `save` writes: the model without its outliers, or any other input row.
   * @example
   * const text = JSON.stringify(model);
   */
  toJSON(): object {
    const state = this.#labeller.toJSON();
    const summary = savedSummary(this.#core);
    return { format: FORMAT, version: FORMAT_VERSION, ...this.#core, summary, state };
  }
}

function deepFreeze<Value>(value: Value): Value {
  if (typeof value === "object" && value !== null) Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}
