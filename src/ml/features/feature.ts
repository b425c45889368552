import * as z from "zod/mini";
import { sum } from "../numeric/arrays.js";
import { SEPARATORS } from "./label-lists.js";

const name = z.string();

/** Spellings and codes that stand for no value, as the reader of the fitted file took them. */
const missingValues = z.optional(z.readonly(z.array(z.string())));
/** The decimal mark of the fitted file, where it was not the point. */
const decimal = z.optional(z.literal("comma"));
/** An empty cell is an answer, as in a box left unticked: a missing value reads as `BLANK`. */
const blank = z.optional(z.literal(true));

export const BLANK = "(blank)";

export const categorySchema = z.union([z.string(), z.number(), z.boolean()]);

/** How a value finds its category. `categoryKey` gives each field its meaning. */
const match = z.object({
  /** What the fitted column held. A value that is no such thing is missing. */
  type: z.enum(["number", "boolean", "text"]),
  /** How fractions are compared: the loosest way that keeps the fitted categories apart. */
  fractions: z.enum(["float", "double", "text"]),
});

/**
 * An input column, with all that is needed to turn its values into numbers. Formats 1 and 2 have
 * no `tidied` and no `match`, and take text as it is spelt.
 */
export const featureSchema = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("number"), name, missingValues, decimal }),
  z.object({
    kind: z.literal("vector"),
    name,
    length: z.int().check(z.gte(1)),
    /** Such a feature is a model's only one, and takes no place in a row of doubles. */
    sparse: z.optional(z.literal(true)),
  }),
  z
    .object({
      kind: z.literal("text"),
      name,
      terms: z.array(z.string()),
      idf: z.array(z.number()),
      /** If there is one, the terms are the labels that it parts, and not words. */
      separator: z.optional(z.enum(SEPARATORS)),
      tidied: z.optional(z.literal(true)),
      missingValues,
      blank,
    })
    .check(
      z.refine(({ terms, idf }) => terms.length === idf.length, {
        path: ["idf"],
        error: "there must be one for each term",
      }),
    ),
  z.object({
    kind: z.literal("category"),
    name,
    /** A category's code is its index. Any other value has the code `UNSEEN`. */
    values: z.array(categorySchema),
    match: z.optional(match),
    missingValues,
    decimal,
    blank,
  }),
]);

/** A category as the input has it. Integers beyond 2^53, dates and decimals are strings. */
export type Category = z.output<typeof categorySchema>;
export type ColumnReading = Pick<FeatureOf<"category">, "missingValues" | "decimal" | "blank">;
export type CategoryMatch = z.output<typeof match>;
export type Feature = z.output<typeof featureSchema>;
export type FeatureOf<Kind extends Feature["kind"]> = Extract<Feature, { kind: Kind }>;

/** Matches no centre. */
export const UNSEEN = -1;

/** Column names match in any case, as in Spark. */
export function sameName(left: string, right: string): boolean {
  return left.toLowerCase() === right.toLowerCase();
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

  names(): string[] {
    return this.owners().map(({ name }) => name);
  }
}

function featureWidth(feature: Feature): number {
  if (feature.kind === "vector") return feature.sparse ? 0 : feature.length;
  return feature.kind === "text" ? feature.terms.length : 1;
}
