import * as z from "zod/mini";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { FeatureOf } from "../features/feature.js";
import { sum } from "../numeric/arrays.js";
import type { Metric } from "../numeric/metric.js";
import type { Match } from "../numeric/nearest.js";
import type { Points } from "../numeric/points.js";
import { atUnitLength, sparseSearch, splitVectors, squaresOf } from "../numeric/sparse.js";
import type { SparseVector, SparseVectors } from "../numeric/sparse.js";
import type { Labeller } from "./labeller.js";
import { packedFloats, packFloats } from "./packed-floats.js";
import { checked, type SavedModel } from "./saved-model.js";
import type { Json } from "./summary.js";

/** Gives a sparse vector to its nearest centre. Its rows have no dense form, and so no width. */
export class SparseLabeller implements Labeller {
  private search: ((row: SparseVector) => Match) | undefined;

  constructor(
    readonly feature: FeatureOf<"vector">,
    readonly metric: Metric,
    readonly vectors: SparseVectors,
  ) {}

  /** Throws if the state does not fit the rest of the model. */
  static restore(
    { space, state, summary }: SavedModel,
    feature: FeatureOf<"vector">,
  ): SparseLabeller {
    const count = z.int().check(z.gte(0), z.lte(feature.length));
    const { counts } = checked(
      z.object({ counts: z.array(count).check(z.length(summary.k)) }),
      state,
    );
    const isSlot = (slot: number): boolean =>
      Number.isInteger(slot) && slot >= 0 && slot < feature.length;
    const inRange = z.refine<Float32Array>(
      (slots) => slots.every(isSlot),
      "a slot is out of range",
    );
    const numbers = packedFloats(sum(counts));
    const { slots, values } = checked(
      z.object({ slots: numbers.check(inRange), values: numbers }),
      state,
    );
    const starts = new Int32Array(summary.k + 1);
    counts.forEach((own, at) => (starts[at + 1] = starts[at] + own));
    return new SparseLabeller(feature, space.metric, {
      starts,
      slots: new Int32Array(slots),
      values,
    });
  }

  /**
   * Labels MLlib's vector as a row holds it, or plainly its numbers. Gives nothing if a value is
   * missing, unless that `fills` it with 0.
   */
  matchVector(given: unknown, fills: boolean): Match | undefined {
    const { slots, values, isWhole } = this.read(given);
    const isCosine = this.metric.update === "direction";
    if (!fills && (!isWhole || (isCosine && squaresOf({ slots, values }) === 0))) return undefined;
    this.search ??= sparseSearch(this.vectors, this.feature.length);
    return this.search(isCosine ? atUnitLength({ slots, values }) : { slots, values });
  }

  private read(given: unknown): SparseVector & { isWhole: boolean } {
    if (given === null || given === undefined) return { slots: [], values: [], isWhole: false };
    const { name, length } = this.feature;
    const stored: { size?: unknown; indices?: unknown; values?: unknown } = isList(given)
      ? { values: given }
      : given;
    const { size = length, indices, values } = stored;
    const slots = isList(indices) ? Array.from(indices) : undefined;
    const fits = slots
      ? size === length &&
        slots.every(
          (slot, at) => Number.isInteger(slot) && slot > (slots[at - 1] ?? -1) && slot < length,
        )
      : true;
    if (!fits || !isList(values) || values.length !== (slots?.length ?? length)) {
      const rule = `vectors of ${length} slots, as numbers or as rising indices with their values`;
      throw new InputError(`Column ${quote(name)} must hold ${rule}`);
    }
    const found = { slots: [] as number[], values: [] as number[], isWhole: true };
    for (let at = 0; at < values.length; at++) {
      if (!Number.isFinite(values[at])) found.isWhole = false;
      else if (values[at] !== 0) {
        found.slots.push(slots?.[at] ?? at);
        found.values.push(values[at]);
      }
    }
    return found;
  }

  toJSON(): Json {
    const { slots, values } = this.vectors;
    return {
      counts: splitVectors(this.vectors).map((centre) => centre.slots.length),
      // A float holds any slot exactly.
      slots: packFloats(new Float32Array(slots)),
      values: packFloats(values, 0),
    };
  }

  get centres(): Points {
    return denseOnly();
  }

  readonly reordered = denseOnly;
  readonly matchRow = denseOnly;
  readonly matchRows = denseOnly;
  readonly plan = denseOnly;
}

/** Refuses what needs a number for every slot. */
export function denseOnly(): never {
  throw new InputError("A model of sparse vectors can only be saved, and label MLlib's vectors");
}

function isList(value: unknown): value is ArrayLike<number> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}
