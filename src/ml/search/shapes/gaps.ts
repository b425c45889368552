// Finds groups of any shape. Rows are joined into ever larger pieces, until the borders that are
// left are much thinner than the pieces beside them.
import { highest, leastBy, sum } from "../../numeric/arrays.js";
import { membersOf } from "../../numeric/members.js";
import type { NeighbourLists } from "../../numeric/neighbours.js";
import { GAPS } from "../rules.js";
import { grow, Piece } from "./pieces.js";

/** A border that no edge crosses counts as this much of one, so that its evidence is finite. */
const LEAST_EDGE = 0.3;

/** The rows of each group. A few stray rows may be in none. */
export type Groups = readonly (readonly number[])[];

interface Level {
  readonly groups: Groups;
  /** For the weakest gap between them. */
  readonly evidence: number;
}

/**
 * The groups that sure gaps part, or undefined if there are none. Without a k, they are those
 * whose weakest gap stands out most from the next, which shows what chance can do in these rows.
 */
export function groupsBetweenGaps(lists: NeighbourLists, k?: number): Groups | undefined {
  const sure = GAPS.neighbours
    .filter((neighbours) => neighbours <= lists.length)
    .flatMap((neighbours) =>
      coarserAndCoarser(lists, neighbours).map((level, at, levels) => {
        const chance = k ? 1 : Math.max(1, levels[at - 1]?.evidence ?? 0);
        return { ...level, lead: level.evidence / chance };
      }),
    )
    .filter(({ groups, evidence }) => evidence >= GAPS.evidence && (!k || groups.length === k));
  return sure.length > 0 ? highest(sure, ({ lead }) => lead).groups : undefined;
}

/** The share of the groups' rows that are in a cluster which belongs mostly to another group. */
export function shareMixed(groups: Groups, labels: Int32Array): number {
  const counts = membersOf(labels).map(() => groups.map(() => 0));
  groups.forEach((rows, group) => rows.forEach((row) => counts[labels[row]][group]++));
  return 1 - sum(counts.map((byGroup) => Math.max(...byGroup))) / sum(counts.flat());
}

/**
 * How thick the borders are along which some clusters cut up the groups: the mean over the rows of
 * their cluster's thickest. It is near 1 where the rows do not thin out.
 */
export function thicknessInside(groups: Groups, lists: NeighbourLists, labels: Int32Array): number {
  const groupOf = new Int32Array(lists.count).fill(-1);
  groups.forEach((rows, group) => rows.forEach((row) => (groupOf[row] = group)));
  const share = (of: Int32Array, a: Piece, b: Piece): boolean => of[a.rows[0]] === of[b.rows[0]];
  const pieces = grow(
    Piece.ofRows(lists, lists.length),
    (a, b) => share(groupOf, a, b) && share(labels, a, b),
  );
  // The few rows that a cluster takes from a neighbouring group are no cut.
  const sizeable = pieces.filter(({ rows }) => rows.length >= lists.length / 2);
  let [rows, total] = [0, 0];
  for (const own of sizeable) {
    const others = sizeable.filter((other) => other !== own && share(groupOf, own, other));
    if (others.length === 0) continue;
    rows += own.rows.length;
    total +=
      own.rows.length * Math.min(1, Math.max(...others.map((other) => own.thickness(other))));
  }
  return total / (rows || 1);
}

/** Each partition joins the two groups of the last that have the weakest gap between them. */
function coarserAndCoarser(lists: NeighbourLists, neighbours: number): Level[] {
  const leastRows = Math.max(2 * neighbours, GAPS.leastShare * lists.count);
  const isGroup = ({ rows }: Piece): boolean => rows.length >= leastRows;
  const mayJoin = (a: Piece, b: Piece): boolean =>
    !isGroup(a) || !isGroup(b) || a.thickness(b) >= GAPS.thin;
  let pieces = grow(Piece.ofRows(lists, neighbours), mayJoin).filter(isGroup);

  // The more rows lie in a cross-section, the less can chance thin it.
  const evidenceOf = (a: Piece, b: Piece): number => {
    const { girth, edges, volume } = a.girth < b.girth ? a : b;
    const crossing = (girth * edges) / volume;
    return -Math.log(a.thickness(b) + LEAST_EDGE / crossing) * Math.sqrt(crossing / 2 / neighbours);
  };
  const levels: Level[] = [];
  while (pieces.length > 1) {
    const borders = pieces.flatMap((own, at) =>
      (own.ties.size > 0 ? [...own.ties.keys()] : [pieces[at === 0 ? 1 : 0]]).map((other) => {
        return { own, other, evidence: evidenceOf(own, own.ties.size > 0 ? other : own) };
      }),
    );
    const { own, other, evidence } = leastBy(borders, (border) => border.evidence);
    levels.push({ groups: pieces.map(({ rows }) => rows), evidence });
    own.take(other);
    pieces = pieces.filter((piece) => piece !== other);
  }
  return levels;
}
