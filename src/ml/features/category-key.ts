// The one definition of which values are the same category. `category-column.ts` is its plan.
import { digestOf, isDigest } from "./digest.js";
import { BLANK, UNSEEN, type CategoryMatch, type FeatureOf } from "./feature.js";
import { missingCodes, NUMERAL, presentText, type MissingValues } from "./missing-values.js";
import { verbatimCoder } from "./verbatim-categories.js";

export type Scalar = string | number | bigint | boolean;

export interface CategoryRule extends MissingValues {
  readonly match: CategoryMatch;
}

// Java and JavaScript read these patterns alike.
/** A whole number as pandas writes it, and with any number of zeros, as a decimal has them. */
export const WHOLE = { strict: /^(-?\d+)[.,]0$/, loose: /^(-?\d+)(?:\.0+|,0)$/ };
export const FRACTION = /^-?\d+(\.\d+([eE][+-]?\d+)?|[eE][+-]\d+)$/;
export const TRUTHS = { true: ["true", "1"], false: ["false", "0"] };
/** Whole numbers below this fit a long, and are spelt with all their digits. */
export const LONG_LIMIT = 2 ** 63;

/** A coder remembers the codes of this many values. */
const REMEMBERED = 10_000;

/**
 * Equal for the values of one category, whatever their type: 2, 2n, "2.0" and " 2" have one key.
 * It is a number for a fraction, null for a missing value, and otherwise tidy text.
 */
export function categoryKey(value: Scalar, rule: CategoryRule): string | number | null {
  const { type, fractions } = rule.match;
  if (typeof value === "number" && !Number.isFinite(value)) return null;
  let text = presentText(typeof value === "number" ? spell(value) : String(value), rule);
  if (text === null) return null;

  const lower = text.toLowerCase();
  if (type === "boolean") {
    return TRUTHS.true.includes(lower) ? "true" : TRUTHS.false.includes(lower) ? "false" : null;
  }
  if (type === "number") {
    const number = NUMERAL.test(text) ? Number(text) : NaN;
    if (!Number.isFinite(number) || missingCodes(rule).includes(number)) return null;
    text = spell(number);
  }
  if (fractions === "text") return text.replace(WHOLE.strict, "$1");
  if (lower === "true" || lower === "false") return lower;
  text = text.replace(WHOLE.loose, "$1");
  if (!FRACTION.test(text)) return text;
  return fractions === "float" ? Math.fround(Number(text)) : Number(text);
}

function spell(number: number): string {
  if (Math.abs(number) >= LONG_LIMIT) return number.toExponential();
  return String(Number.isInteger(number) ? BigInt(number) : number);
}

/** The key of each of a feature's categories. A digest is its own key. */
export function keysOf({ values }: FeatureOf<"category">, match: CategoryMatch): unknown[] {
  return values.map((value) => (isDigest(value) ? value : categoryKey(value, { match })));
}

/** Gives a value the index of its category, `UNSEEN`, or NaN if it is missing. */
export function categoryCoder(feature: FeatureOf<"category">): (value: Scalar) => number {
  const { match, missingValues, values } = feature;
  if (!match) return verbatimCoder(feature);
  const codes = new Map(keysOf(feature, match).map((key, code) => [key, code]));
  const hasDigests = values.some(isDigest);
  const codeOf = (value: Scalar): number => {
    const key = categoryKey(value, { match, missingValues }) ?? (feature.blank ? BLANK : null);
    if (key === null) return NaN;
    const mayBeRare = hasDigests && typeof key === "string";
    return codes.get(key) ?? (mayBeRare ? codes.get(digestOf(key)) : undefined) ?? UNSEEN;
  };
  const known = new Map<Scalar, number>();
  return (value) => {
    const code = known.get(value) ?? codeOf(value);
    if (known.size < REMEMBERED) known.set(value, code);
    return code;
  };
}
