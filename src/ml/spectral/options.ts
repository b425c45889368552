import { z } from "zod";
import { numberFrom, oneOf, positiveNumber, rule, wholeNumber } from "../../common/options.js";
import { featureOptions, runOptions, type Named } from "../options.js";

/** The most clusters, and the most eigenvectors. The solver's work grows with their square. */
export const MAX_VECTORS = 256;
const MAX_NEIGHBOURS = 1000;

function wholeNumberUpTo(most: number): z.ZodInt {
  return wholeNumber(1).max(most, { error: `must be at most ${most} for spectral clustering` });
}

export const spectralOptions = z
  .strictObject({
    ...featureOptions,
    method: oneOf("scos", "ascos")
      .default("scos")
      .describe("scos solves for eigenvectors, ascos approximates them by power iteration"),
    k: wholeNumberUpTo(MAX_VECTORS)
      .optional()
      .describe("Number of clusters; estimated when left out"),
    neighbours: wholeNumberUpTo(MAX_NEIGHBOURS)
      .optional()
      .describe("Nearest rows that each row is joined to; estimated when left out"),
    eigenvectors: wholeNumberUpTo(MAX_VECTORS)
      .optional()
      .describe("Vectors in the embedding; estimated when left out. 1 is the paper's ascos"),
    distance: oneOf("euclidean", "cosine").default("euclidean").describe("Distance between rows"),
    bandwidth: oneOf("local", "global")
      .optional()
      .describe(
        "local gives each row its own sigma, global gives all one; local unless sigma is set",
      ),
    sigma: positiveNumber()
      .optional()
      .describe("The global sigma of the similarity exp(-distance^2 / sigma)"),
    symmetry: oneOf("or", "and")
      .default("or")
      .describe('"or" keeps an edge that either end chose; "and" keeps it only if both did'),
    threshold: numberFrom(0)
      .lt(1, { error: "must be below 1" })
      .default(0)
      .describe("Drop edges whose similarity is under this"),
    graph: oneOf("landmarks", "approximate", "exact")
      .optional()
      .describe(
        "landmarks, the default, fits many rows on some of them; approximate and exact use every row",
      ),
    landmarks: wholeNumber(2)
      .optional()
      .describe(
        "Past this many distinct rows, the landmarks come from about this many; 20,000 by default",
      ),
    solver: oneOf("auto", "client", "cluster")
      .default("auto")
      .describe("Where the graph is multiplied; auto keeps a small graph on the client"),
    tolerance: numberFrom(0)
      .optional()
      .describe("The residual at which scos stops, or the change at which ascos stops"),
    maxIterations: wholeNumber(1)
      .optional()
      .describe(
        "Limit on products with the graph; 1,000 by default, and fewer for a very large one",
      ),
    restarts: wholeNumber(1)
      .default(1)
      .describe("Starts of K-means on the embedding, of which the cheapest is kept"),
    ...runOptions,
  })
  .superRefine(
    rule(
      ({ sigma, bandwidth }) =>
        sigma !== undefined &&
        bandwidth === "local" &&
        'sigma is global, so it does not go with the bandwidth "local"',
    ),
  )
  .superRefine(
    rule(
      ({ graph, landmarks }) =>
        graph === "exact" &&
        landmarks !== undefined &&
        'The graph "exact" holds every distinct row, so it does not go with landmarks',
    ),
  );

export type SpectralOptions<Name extends string = string> = Named<
  z.input<typeof spectralOptions>,
  Name
>;
export type SpectralSettings = z.output<typeof spectralOptions>;

export type GraphKind = NonNullable<SpectralSettings["graph"]>;
