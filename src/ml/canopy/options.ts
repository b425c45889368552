import { z } from "zod";
import { flag, positiveNumber, rule } from "../../common/options.js";
import {
  centreCount,
  distanceOptions,
  distanceRule,
  featureOptions,
  lloydOptions,
  runOptions,
  type Named,
} from "../options.js";

export const canopyOptions = z
  .strictObject({
    ...featureOptions,
    k: centreCount.optional().describe("Number of clusters; estimated when left out"),
    t1: positiveNumber()
      .optional()
      .describe("A row belongs to every canopy within this distance; estimated when left out"),
    t2: positiveNumber()
      .optional()
      .describe("A row this near a canopy cannot start another; estimated when left out"),
    pruning: flag()
      .optional()
      .describe("Compare a row only with centres that share a canopy; on where that saves work"),
    ...distanceOptions,
    ...lloydOptions,
    ...runOptions,
  })
  .superRefine(
    rule(({ t1 = Infinity, t2 = 0 }) => t1 < t2 && `t1 must be at least t2 (${t2}), got ${t1}`),
  )
  .superRefine(distanceRule);

export type CanopyKMeansOptions<Name extends string = string> = Named<
  z.input<typeof canopyOptions>,
  Name
>;
export type CanopySettings = z.output<typeof canopyOptions>;
