import * as z from "zod/mini";
import { categorySchema } from "../../features/feature.js";

const share = z.number().check(z.gte(0), z.lte(1));
const column = z.int().check(z.gte(0));

/** Scaled values, each with the share of the rows that lay above it. */
const edges = z.readonly(z.array(z.readonly(z.tuple([z.number(), share]))));

/**
 * How the fitted rows were spread, as shares of a sample of them. It changes no label, and holds
 * nothing by cluster. A `column` is a place in the model's row of numbers.
 */
export const baselineSchema = z.object({
  /** A plain sample of this many rows of the source would be as exact. */
  rows: z.number().check(z.gt(0)),
  numbers: z.array(z.object({ column, edges })),
  categories: z.array(
    z.object({
      column,
      /** The common categories. */
      shares: z.array(z.tuple([categorySchema, share])),
      /** The share of new rows that is expected in any other. */
      others: share,
    }),
  ),
  /**
   * Of a row to its cluster's centre: in all, and in the feature that starts at `column`, since
   * the noise of other features can hide a group that is far out in one.
   */
  costs: z.array(z.object({ column: z.optional(column), edges })),
});

export type Baseline = z.output<typeof baselineSchema>;
export type Edges = z.output<typeof edges>;
