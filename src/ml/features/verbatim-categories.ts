// How the models of formats 1 and 2 find a category: by its exact spelling, or as a number.
import { UNSEEN, type FeatureOf } from "./feature.js";

/** Decimals with no more characters than this are all different as doubles. */
const LONGEST_DECIMAL = 16;

/** Decimals are kept as text, so the number 1.5 must find "1.50". The text "1.5" must not. */
export function matchesByNumber({ values }: FeatureOf<"category">, isNumber: boolean): boolean {
  const [first] = values;
  if (typeof first !== "string") return typeof first === "number";
  const scale = /^-?\d+\.(\d+)$/.exec(first)?.[1].length;
  if (!isNumber || scale === undefined || scale > LONGEST_DECIMAL) return false;
  const isDecimal = (text: string): boolean =>
    text.length <= LONGEST_DECIMAL && text.includes(".") && Number(text).toFixed(scale) === text;
  return values.map(String).every(isDecimal);
}

export function verbatimCoder(feature: FeatureOf<"category">): (value: unknown) => number {
  const coder = (byNumber: boolean): ((value: unknown) => number) => {
    const keyOf = (text: string): number | string =>
      !byNumber ? text : text.trim() === "" ? NaN : Number(text);
    const codes = new Map(feature.values.map((value, code) => [keyOf(String(value)), code]));
    return (value) => codes.get(keyOf(String(value))) ?? UNSEEN;
  };
  const codeOfNumber = coder(matchesByNumber(feature, true));
  const codeOfOther = coder(matchesByNumber(feature, false));
  return (value) => {
    if (typeof value !== "number" && typeof value !== "bigint") return codeOfOther(value);
    return Number.isFinite(Number(value)) ? codeOfNumber(value) : NaN;
  };
}
