import { z } from "zod";
import { oneOf, rule, wholeNumber } from "../../common/options.js";
import {
  byName,
  centreCount,
  distanceOptions,
  distanceRule,
  featureOptions,
  lloydOptions,
  MAX_CENTRES,
  runOptions,
  type Named,
} from "../options.js";

const coordinates = z.array(z.number()).readonly();
const centre = z.union([coordinates, byName(z.union([z.number(), coordinates]))], {
  error: "must be a list of numbers, or numbers by column name",
});

export const kMeansOptions = z
  .strictObject({
    ...featureOptions,
    k: centreCount.optional().describe("Number of clusters; estimated when left out"),
    init: oneOf("k-means++", "k-means||", "random")
      .default("k-means++")
      .describe("How starting centres are drawn"),
    initSteps: wholeNumber(1).default(2).describe("Sampling rounds of k-means||"),
    centres: z
      .array(centre, { error: "must be a list of centres" })
      .min(1, { error: "must hold a centre" })
      .max(MAX_CENTRES, { error: `must hold at most ${MAX_CENTRES}` })
      .readonly()
      .optional()
      .describe("Starting centres, in the input's units"),
    ...distanceOptions,
    ...lloydOptions,
    ...runOptions,
  })
  .superRefine(
    rule(
      ({ centres, k }) =>
        centres !== undefined &&
        k !== undefined &&
        k !== centres.length &&
        `k must match the ${centres.length} centres that are given, got ${k}`,
    ),
  )
  .superRefine(distanceRule)
  .overwrite((settings) => ({ ...settings, k: settings.k ?? settings.centres?.length }));

export type KMeansOptions<Name extends string = string> = Named<
  z.input<typeof kMeansOptions>,
  Name
>;
export type KMeansSettings = z.output<typeof kMeansOptions>;
