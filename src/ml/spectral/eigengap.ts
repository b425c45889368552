import { highest, range, sum } from "../numeric/arrays.js";
import type { Graph } from "../numeric/graph.js";
import { GAPS } from "../search/rules.js";
import { countRows, SMALL_GROUP_RATIO } from "./graph/components.js";
import type { Eigenpair } from "./solver/subspace.js";

/** What is known of the clusters beforehand. */
export interface Sought {
  readonly k?: number;
  /** Whether the rows have too many columns for their clusters to be simple shapes. */
  readonly isWide?: boolean;
}

export function isWide(columns: number): boolean {
  return columns > GAPS.mostSimpleColumns;
}

/** What the lowest eigenvalues of one graph suggest. */
export interface Reading {
  readonly k: number;
  /** How many of the lowest eigenvectors to embed by. */
  readonly eigenvectors: number;
  /** How clearly the graph falls into k clusters. Of several graphs, the highest is taken. */
  readonly clarity: number;
}

/** The most clusters that are looked for, unless the graph has more components. */
const MOST_AUTOMATIC_K = 20;

/**
 * An eigengap that no single smooth shape makes: along a curve, eigenvalues rise fourfold at most.
 * The last such jump gives k even after a larger one, as clusters may be apart to different
 * degrees.
 */
const SURE_JUMP = 6;

/** The eigenpairs that `readSpectrum` needs. */
export function pairsToRead(k: number | undefined, components: number): number {
  return k === undefined ? Math.max(MOST_AUTOMATIC_K, components) + 1 : k + Math.ceil(k / 2) + 1;
}

/**
 * k clusters that are joined by few edges give k small eigenvalues, and then a jump. Where classes
 * have parts of their own, the jump comes later, and the vectors before it all help. In wide rows
 * they nearly always have, and only a sure jump says that the later vectors are of no use.
 */
export function readSpectrum(
  pairs: readonly Eigenpair[],
  graph: Graph,
  { k: givenK, ...sought }: Sought,
): Reading {
  const { sizes, rule } = graph;
  const size = countRows(graph);
  const fewRows = Math.min(
    rule.neighbours,
    size / (givenK ?? MOST_AUTOMATIC_K) / SMALL_GROUP_RATIO,
  );
  // A handful of outliers has a small eigenvalue too. Its vector is embedded, but not counted.
  const places = range(pairs.length).filter(
    (place) => pairs[place].residual === 0 || spread(pairs[place].vector, sizes) >= fewRows,
  );
  const values = places.map((place) => pairs[place].value);
  if (values.length <= (givenK ?? 2)) {
    return { k: givenK ?? values.length, eigenvectors: pairs.length, clarity: 0 };
  }

  // An eigenvalue of 0 cannot be divided by, so each counts as if a hundredth of one node's edges
  // crossed between the clusters.
  const floor = 0.01 / size;
  const clarityOf = (k: number): number => values[k] / (values[k - 1] + floor);
  const possible = range(values.length).slice(2);
  const k =
    givenK ??
    possible.findLast((each) => clarityOf(each) > SURE_JUMP) ??
    highest(possible, clarityOf);

  const counts = range(values.length).slice(k, k + Math.floor(k / 2) + 1);
  const jumpAt = (count: number): number => values[count] / (values[count - 1] + Number.EPSILON);
  const largest = highest(counts, jumpAt);
  const count =
    sought.isWide && givenK && jumpAt(largest) <= SURE_JUMP ? Math.max(...counts) : largest;
  return { k, eigenvectors: places[count - 1] + 1, clarity: clarityOf(k) };
}

/** The participation ratio: about how many rows a unit vector is spread over. */
function spread(vector: Float64Array, sizes?: Float64Array): number {
  return 1 / sum(vector.map((entry, node) => entry ** 4 / (sizes?.[node] ?? 1)));
}
