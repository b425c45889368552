import type { Points } from "../numeric/points.js";
import { thin } from "../numeric/sample.js";
import { scoredRows, Silhouettes, type RowSilhouettes } from "../scores/silhouette.js";
import { Assigner } from "./assigner.js";
import { SILHOUETTE_ROWS } from "./constants.js";
import type { SearchSample } from "./search-sample.js";

export type SilhouetteScorer = (centres: Points) => RowSilhouettes | undefined;

/** Scores centres by the silhouette of up to `mostRows` of the sample. Only those are assigned. */
export function silhouetteScorer(
  { rows, metric }: SearchSample,
  mostRows?: number,
): SilhouetteScorer {
  const { sample } = thin(rows, scoredRows(rows.points.width, mostRows));
  const silhouettes = new Silhouettes(sample, metric, Infinity);
  const assigner = new Assigner(sample, metric);
  return (centres) => {
    assigner.assign(centres);
    return silhouettes.ofEachRow(assigner.labels);
  };
}

/** The scorer of the silhouettes that a summary shows, which are exact for small data. */
export function reportedSilhouettes(sample: SearchSample): (centres: Points) => number | null {
  const isSmall =
    sample.data.isWhole && sample.rows.points.count <= scoredRows(sample.rows.points.width);
  const scorer = silhouetteScorer(sample, isSmall ? undefined : SILHOUETTE_ROWS);
  return (centres) => scorer(centres)?.mean ?? null;
}
