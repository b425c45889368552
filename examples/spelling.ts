// This module runs on the executors, with the npm package that it imports. See own-function.ts.
import { distance } from "fastest-levenshtein";

/** How like each known spelling a text is, from 0 to 1. */
export function likeness(text: string | null, known: string[]): number[] {
  const typed = (text ?? "").trim().toLowerCase();
  return known.map(
    (word) => 1 - distance(typed, word.toLowerCase()) / Math.max(typed.length, word.length),
  );
}
