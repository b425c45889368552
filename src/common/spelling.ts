import { distance } from "fastest-levenshtein";

/** Equal for words that differ only in case and punctuation, such as `K-Means` and `kmeans`. */
export function bareWord(word: string): string {
  return word.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The known word that a misspelt one stands for, if any is near enough. */
export function closestSpelling(word: string, known: readonly string[]): string | undefined {
  const bare = bareWord(word);
  const letters = (text: string): string => Array.from(text).sort().join("");
  let allowed = Math.min(2, Math.floor(bare.length / 2.5));
  let closest: string | undefined;
  for (const candidate of known) {
    const other = bareWord(candidate);
    let edits = distance(bare, other);
    // Two letters that swapped places are one slip.
    if (edits === 2 && letters(bare) === letters(other)) edits = 1;
    if (edits <= allowed) [closest, allowed] = [candidate, edits - 1];
  }
  return closest;
}
