// Text that only a few rows share can point to a person, so a model does not spell it out.
import { sum } from "../numeric/arrays.js";
import { categoryKey } from "./category-key.js";
import type { CentreValue } from "./describe-centre.js";
import { digestOf } from "./digest.js";
import type { Category, Feature, FeatureOf } from "./feature.js";

/** The fewest rows that make a text common. */
export const SHARED_BY = 5;

/**
 * A column with more values than this, or fewer rows for each, holds names or the like. There a
 * value is common only if it has this share of the rows too.
 */
export const NAMES = { values: 200, rowsEach: 10, share: 0.05 };

/** The rare categories or terms of each column, by its name. */
export type RareText = ReadonlyMap<string, ReadonlySet<Category>>;

export function rareCategories(counts: readonly { value: Category; rows: number }[]): Category[] {
  const total = sum(counts.map(({ rows }) => rows));
  const holdsNames = counts.length > Math.min(NAMES.values, total / NAMES.rowsEach);
  const least = Math.max(SHARED_BY, holdsNames ? NAMES.share * total : 0);
  return counts
    .filter(({ value, rows }) => rows < least && typeof value !== "boolean")
    .map(({ value }) => value);
}

/** The feature with a digest in place of each rare text. It gives every row the same numbers. */
export function withDigests(feature: Feature, rare: RareText): Feature {
  const isRare = (value: Category): boolean => rare.get(feature.name)?.has(value) ?? false;
  if (feature.kind === "text") {
    return { ...feature, terms: feature.terms.map((it) => (isRare(it) ? digestOf(it) : it)) };
  }
  if (feature.kind !== "category") return feature;
  const values = feature.values.map((it) => (isRare(it) ? categoryDigest(it, feature) : it));
  return { ...feature, values };
}

/** A centre's value, with a digest wherever the feature has one. */
export function centreWithDigests(value: CentreValue, feature: Feature): CentreValue {
  if (feature.kind === "category" && typeof value !== "object") {
    const digest = categoryDigest(value, feature);
    return feature.values.includes(digest) ? digest : value;
  }
  if (feature.kind !== "text") return value;
  return Object.fromEntries(
    Object.entries(value as Record<string, number>).map(([term, weight]) => [
      feature.terms.includes(digestOf(term)) ? digestOf(term) : term,
      weight,
    ]),
  );
}

/** A fraction is matched as a number, and is no text, so it stays. */
function categoryDigest(value: Category, { match }: FeatureOf<"category">): Category {
  const key = match && categoryKey(value, { match });
  return typeof key === "string" ? digestOf(key) : value;
}
