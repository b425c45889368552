/** Turns our names, each with the words that other tools use for it, into a map from those words. */
export function synonyms(table: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(table).flatMap(([ours, others]) =>
      others.split(" ").map((word) => [word, ours]),
    ),
  );
}
