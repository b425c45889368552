// Cells such as `rock|jazz`, which list several labels.

export const SEPARATORS = ["|", ";", ",", "/"] as const;
export type Separator = (typeof SEPARATORS)[number];

/** Fewer combinations than this do as well as categories. */
const FEWEST_LISTS = 8;

/** A label, without the padding, quotes and brackets of `["a", "b"]`. Every engine reads this alike. */
export function labelPattern(separator: Separator): string {
  const edge = String.raw`[^${separator} "'\[\]]`;
  return `${edge}(?:[^${separator}]*${edge})?`;
}

/**
 * What parts the labels in these distinct cells, if they are lists. Most labels of a list turn up
 * at several positions. The parts of "Lyon, France" or of a path keep theirs, and the clauses of
 * free text do not recur.
 */
export function findSeparator(cells: readonly string[]): Separator | undefined {
  if (cells.length < FEWEST_LISTS) return undefined;
  return SEPARATORS.find((separator) => {
    if (!cells.some((cell) => cell.includes(separator))) return false;
    const pattern = new RegExp(labelPattern(separator), "gu");
    const lists = cells.map((cell) => cell.toLowerCase().match(pattern) ?? []);
    const [positions, moving] = [new Map<string, number>(), new Set<string>()];
    for (const [position, label] of lists.flatMap((list) => [...list.entries()])) {
      if ((positions.get(label) ?? position) !== position) moving.add(label);
      positions.set(label, position);
    }
    const labels = lists.flat();
    return moving.size > 1 && labels.filter((it) => moving.has(it)).length >= labels.length / 2;
  });
}
