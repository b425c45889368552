import { munkres } from "munkres";
import { DisjointSets } from "./disjoint-sets.js";

/** What pairing two items is worth, which is above 0. Each side numbers its items from 0. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

/**
 * The links of greatest total weight that use no item twice. The Hungarian method is cubic, so it
 * gets only the links that are in doubt, and each connected group of those by itself.
 */
export function bestMatching<L extends Link>(links: readonly L[]): L[] {
  const sure = sureLinks(links);
  const [froms, tos] = [new Set(sure.map((it) => it.from)), new Set(sure.map((it) => it.to))];
  const open = links.filter(({ from, to }) => !froms.has(from) && !tos.has(to));

  const sets = new DisjointSets(
    open.reduce((most, it) => Math.max(most, it.from, it.to), 0) * 2 + 2,
  );
  for (const { from, to } of open) sets.join(2 * from, 2 * to + 1);
  const names = sets.names();
  return [
    ...sure,
    ...[...grouped(open, ({ from }) => names[2 * from]).values()].flatMap(hungarian),
  ];
}

/** A link that outweighs its two best rivals together is in every best matching. */
function sureLinks<L extends Link>(links: readonly L[]): L[] {
  const heaviestFirst = links.toSorted((a, b) => b.weight - a.weight);
  const sides = (["from", "to"] as const).map((side) => {
    const groups = grouped(heaviestFirst, (link) => link[side]);
    return (link: L): number => groups.get(link[side])?.find((it) => it !== link)?.weight ?? 0;
  });
  return links.filter((link) => link.weight > sides[0](link) + sides[1](link));
}

function hungarian<L extends Link>(links: readonly L[]): L[] {
  const rows = [...grouped(links, ({ from }) => from).values()];
  const tos = [...new Set(links.map(({ to }) => to))];
  const columns = new Map(tos.map((to, column) => [to, column]));
  const costs = rows.map((row) => {
    const line = new Float64Array(tos.length);
    for (const { to, weight } of row) line[Number(columns.get(to))] = -weight;
    return line;
  });
  return munkres(costs).flatMap(([row, column]) =>
    rows[row].filter(({ to }) => to === tos[column]),
  );
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => number): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
