import { largestFirst } from "../numeric/arrays.js";
import type { SparseVector } from "../numeric/sparse.js";
import type { Category, RowLayout, Slot } from "./feature.js";

/** A centre's place in one column: a number, an array, a category, or a text's heaviest terms. */
export type CentreValue = Category | readonly number[] | Readonly<Record<string, number>>;

/** A centre by column name, in the input's units. */
export type Centre = Readonly<Record<string, CentreValue>>;

const SHOWN_TERMS = 12;

/** A raw row by column name: numbers as they are, categories by value, and text by its top terms. */
export function describeCentre(layout: RowLayout, raw: Float64Array): Centre {
  const values = new Map(layout.slots.map((slot) => [slot.feature, valueAt(slot, raw)]));
  return Object.fromEntries(
    layout.features.map((feature) => [feature.name, values.get(feature) ?? NaN]),
  );
}

/** A sparse centre's heaviest values, by slot. */
export function describeSparse({ slots, values }: SparseVector): CentreValue {
  const heaviest = largestFirst(Array.from(values, Math.abs)).slice(0, SHOWN_TERMS);
  return Object.fromEntries(heaviest.map((at) => [slots[at], Math.fround(values[at])]));
}

function valueAt({ feature, start, width }: Slot, raw: Float64Array): CentreValue {
  const numbers = raw.subarray(start, start + width);
  switch (feature.kind) {
    case "number":
      return numbers[0];
    case "vector":
      return [...numbers];
    case "category":
      return feature.values[numbers[0]];
    case "text": {
      const heaviest = largestFirst(numbers).slice(0, SHOWN_TERMS);
      const present = heaviest.filter((term) => numbers[term] > 0);
      return Object.fromEntries(present.map((term) => [feature.terms[term], numbers[term]]));
    }
  }
}
