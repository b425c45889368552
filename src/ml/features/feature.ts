import { z } from "zod";
import { sum } from "../numeric/arrays.js";

const name = z.string();

/** An input column, with all that is needed to turn its values into numbers. */
export const featureSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("number"), name }),
  z.object({ kind: z.literal("vector"), name, length: z.int().min(1) }),
  z
    .object({ kind: z.literal("text"), name, terms: z.array(z.string()), idf: z.array(z.number()) })
    .refine(({ terms, idf }) => terms.length === idf.length, {
      path: ["idf"],
      error: "there must be one for each term",
    }),
  z.object({
    kind: z.literal("category"),
    name,
    /** A category's code is its index. Any other value has the code `UNSEEN`. */
    values: z.union([z.array(z.string()), z.array(z.number()), z.array(z.boolean())]),
  }),
]);

export type Feature = z.output<typeof featureSchema>;
export type FeatureOf<Kind extends Feature["kind"]> = Extract<Feature, { kind: Kind }>;

/** Matches no centre. */
export const UNSEEN = -1;

/** Decimals with no more characters than this are all different as doubles. */
const LONGEST_DECIMAL = 16;

/**
 * Whether a value finds its category as a number, and not by its spelling. Decimals are kept as
 * text, so the number 1.5 must find "1.50". The text "1.5" must not: it may be a version or a code.
 */
export function matchesByNumber({ values }: FeatureOf<"category">, isNumber: boolean): boolean {
  const [first] = values;
  if (typeof first !== "string") return typeof first === "number";
  const scale = /^-?\d+\.(\d+)$/.exec(first)?.[1].length;
  if (!isNumber || scale === undefined || scale > LONGEST_DECIMAL) return false;
  const isDecimal = (text: string): boolean =>
    text.length <= LONGEST_DECIMAL && text.includes(".") && Number(text).toFixed(scale) === text;
  return values.map(String).every(isDecimal);
}

/** Where a feature's numbers lie in a row. */
export interface Slot {
  readonly feature: Feature;
  readonly start: number;
  readonly width: number;
}

/** How features lie in a row of doubles: the numeric ones in their order, then the categories. */
export class RowLayout {
  /** In row order. */
  readonly slots: readonly Slot[];
  readonly width: number;
  /** The columns of a row that are coordinates, not codes. */
  readonly numbers: number;

  constructor(readonly features: readonly Feature[]) {
    const numeric = features.filter(({ kind }) => kind !== "category");
    const categorical = features.filter(({ kind }) => kind === "category");
    let end = 0;
    this.slots = [...numeric, ...categorical].map((feature) => {
      const start = end;
      end += featureWidth(feature);
      return { feature, start, width: end - start };
    });
    this.width = end;
    this.numbers = sum(numeric.map(featureWidth));
  }

  /** For each column of a row, the feature that it belongs to. */
  owners(): Feature[] {
    return this.slots.flatMap(({ feature, width }) => Array<Feature>(width).fill(feature));
  }
}

function featureWidth(feature: Feature): number {
  if (feature.kind === "vector") return feature.length;
  return feature.kind === "text" ? feature.terms.length : 1;
}
