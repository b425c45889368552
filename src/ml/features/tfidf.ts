import { digestOf, isDigest } from "./digest.js";
import { labelPattern, type Separator } from "./label-lists.js";

/** The terms that a text column is measured by, commonest first, and the weight of each. */
export interface Vocabulary {
  readonly terms: readonly string[];
  readonly idf: readonly number[];
  readonly separator?: Separator;
}

/** Chinese and Japanese put no spaces between words, so each ideograph is a term. */
const IDEOGRAPHS = String.raw`\u3400-\u9fff`;

/** Otherwise a term is a run of letters, marks and digits. Java and JavaScript read this alike. */
export const TERM = String.raw`[${IDEOGRAPHS}]|[^\p{P}\p{S}\p{Z}\p{C}${IDEOGRAPHS}]{2,40}`;

/** What a term looks like: a word, or a label in a list. */
export function termPattern(separator: Separator | undefined): string {
  return separator ? labelPattern(separator) : TERM;
}

const patterns = new Map<Separator | undefined, RegExp>();

/** A text's terms in lower case, with their repeats. */
export function termsIn(text: string, separator: Separator | undefined): string[] {
  const pattern = patterns.get(separator) ?? new RegExp(termPattern(separator), "gu");
  patterns.set(separator, pattern);
  return text.toLowerCase().match(pattern) ?? [];
}

type TermFinder = (term: string) => number | undefined;

const finders = new WeakMap<Vocabulary, TermFinder>();

function termFinder({ terms }: Vocabulary): TermFinder {
  const indices = new Map(terms.map((term, index) => [term, index]));
  if (!terms.some(isDigest)) return (term) => indices.get(term);
  return (term) => indices.get(term) ?? indices.get(digestOf(term));
}

/** Each term's (1 + ln count) * idf, at unit length. A text with no known term gives zeros. */
export function tfidfVector(text: string, vocabulary: Vocabulary): Float64Array {
  const indexOf = finders.get(vocabulary) ?? termFinder(vocabulary);
  finders.set(vocabulary, indexOf);

  const counts = new Map<number, number>();
  for (const term of termsIn(text, vocabulary.separator)) {
    const index = indexOf(term);
    if (index !== undefined) counts.set(index, (counts.get(index) ?? 0) + 1);
  }
  const entries = [...counts]
    .sort(([a], [b]) => a - b)
    .map(([index, count]) => ({ index, weight: (1 + Math.log(count)) * vocabulary.idf[index] }));
  const norm = Math.sqrt(entries.reduce((sum, { weight }) => sum + weight * weight, 0));
  const vector = new Float64Array(vocabulary.terms.length);
  for (const { index, weight } of entries) vector[index] = weight / norm;
  return vector;
}
