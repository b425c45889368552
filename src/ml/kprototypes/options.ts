import { z } from "zod";
import { columnNames, oneOf, positiveNumber, wholeNumber } from "../../common/options.js";
import { clusterCount, featureOptions, lloydOptions, runOptions, type Named } from "../options.js";

const MOST_CHUNKS = 10_000;

export const kPrototypesOptions = z.strictObject({
  ...featureOptions,
  categorical: columnNames()
    .default([])
    .describe("Columns to treat as categories although they hold numbers"),
  k: clusterCount.optional().describe("Number of clusters; estimated when left out"),
  gamma: positiveNumber()
    .optional()
    .describe("Cost of one category mismatch; by default half the mean numeric deviation"),
  distance: oneOf("huang", "paper")
    .default("huang")
    .describe("huang squares numeric differences, paper adds their absolute values"),
  strategy: oneOf("reaggregate", "paper", "exact")
    .default("reaggregate")
    .describe("reaggregate fits chunks and refines, paper only fits chunks, exact only iterates"),
  chunks: wholeNumber(1)
    .max(MOST_CHUNKS, { error: `must be at most ${MOST_CHUNKS}` })
    .optional()
    .describe("Least number of chunks to split the rows into"),
  ...lloydOptions,
  ...runOptions,
});

export type KPrototypesOptions<Name extends string = string> = Named<
  z.input<typeof kPrototypesOptions>,
  Name
>;
export type KPrototypesSettings = z.output<typeof kPrototypesOptions>;
