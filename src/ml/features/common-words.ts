// Finds words such as "the", "und" or "Subject" from the texts alone, so in any language.
import { sum } from "../numeric/arrays.js";

/** Rarer words cannot be judged, and their weight by rarity leaves them little to spoil. */
const JUDGED = { words: 200, fewestTexts: 10 };
/** A common word scores 1/2, and one that marks a topic up to 1. */
const TELLING = 2 / 3;

/**
 * The frequent words that go with any topic. A word that marks a topic has rivals: a text that
 * lacks it holds instead some word that is seldom seen with it. A common word has none.
 * Each text is the list of its distinct terms.
 */
export function commonWords(texts: readonly (readonly string[])[]): Set<string> {
  const ids = new Map<string, number>();
  const idOf = (term: string): number => ids.get(term) ?? ids.set(term, ids.size).size - 1;
  const rows = texts.map((terms) => terms.map(idOf));
  const counts = countWords(rows, ids.size);
  // By chance, two words this frequent would meet once.
  const least = Math.max(JUDGED.fewestTexts, Math.sqrt(texts.length));
  const frequent = [...ids]
    .filter(([, id]) => counts[id] >= least)
    .sort(([a, left], [b, right]) => counts[right] - counts[left] || (a < b ? -1 : 1))
    .slice(0, JUDGED.words);
  const common = frequent.filter(([, id]) => rivalry(id, rows, counts) < TELLING);
  return new Set(common.map(([term]) => term));
}

function countWords(rows: readonly (readonly number[])[], words: number): Int32Array {
  const counts = new Int32Array(words);
  for (const row of rows) for (const word of row) counts[word]++;
  return counts;
}

/** The chance that a text without the word holds a stronger rival of it than a text with it. */
function rivalry(word: number, rows: readonly (readonly number[])[], counts: Int32Array): number {
  const holding = rows.filter((row) => row.includes(word));
  const lacking = rows.filter((row) => !row.includes(word));
  const met = countWords(holding, counts.length);
  const company = sum(holding.map(({ length }) => length - 1));
  const share = company / (company + sum(lacking.map(({ length }) => length)) || 1);
  // The meetings that chance would give over those seen, both without this text.
  const strongestRival = (row: readonly number[], own: number): number => {
    let strongest = 1;
    for (const other of row) {
      const expected = (counts[other] - 1) * share;
      if (other !== word) strongest = Math.max(strongest, (expected + 1) / (met[other] - own + 1));
    }
    return strongest;
  };
  return chanceOfGreater(
    lacking.map((row) => strongestRival(row, 0)),
    holding.map((row) => strongestRival(row, 1)),
  );
}

/** The area under the ROC curve. A tie counts half, and so does having no pair to compare. */
function chanceOfGreater(left: readonly number[], right: readonly number[]): number {
  const sorted = Float64Array.from(right).sort();
  let [wins, below, upTo] = [0, 0, 0];
  for (const value of Float64Array.from(left).sort()) {
    while (sorted[below] < value) below++;
    while (sorted[upTo] <= value) upTo++;
    wins += (below + upTo) / 2;
  }
  return left.length > 0 ? wins / (left.length * right.length) : 1 / 2;
}
