import { z } from "zod";
import { bareWord, closestSpelling } from "../../common/spelling.js";
import { synonyms } from "./synonyms.js";

/** A word counts only for a flag that has the choice which it stands for. */
const OTHER_NAMES = synonyms({
  scos: "spectral spectralclustering",
  kprototypes: "kmodes mixed categorical",
  kmeans: "lloyd",
  standard: "z zscore std standardize standardise standardscaler true yes on",
  minmax: "normalize normalise range 01 minmaxscaler",
  none: "false no off raw",
  skip: "drop dropna omit ignore remove",
  fill: "impute mean median fillna",
  fail: "error raise",
  euclidean: "l2",
  manhattan: "l1 cityblock",
  csv: "tsv psv txt text delimited",
  json: "jsonl ndjson jsonlines",
  xlsx: "excel xls xlsm",
  arrow: "feather ipc",
  libsvm: "svm svmlight",
  point: "dot period",
});
const MARKS: Partial<Record<string, string>> = { ".": "point", ",": "comma" };

const SWITCH_WORDS = synonyms({ on: "true yes y on 1", off: "false no n off 0" });

/** `3..6`, as people also write it: `3-6`, `3:6`, `3 to 6`, `[3,6]` or `3,4,5,6`. */
const RANGE = /^\[?(\d+) *(?:\.{2,3}|[-–:…]|to|,(?: *\d+ *,)*) *(\d+)\]?$/;

/** The choice that text names, whatever its case and punctuation. Other text stays as it is. */
export function asChoice(text: string, choices: readonly string[]): string {
  const same = choices.filter((choice) => bareWord(choice) === bareWord(text));
  return same.length === 1 ? same[0] : text;
}

/** Undefined for a word that means neither on nor off. */
export function asSwitch(text: string): boolean | undefined {
  const meaning = SWITCH_WORDS.get(text.toLowerCase());
  return meaning === undefined ? undefined : meaning === "on";
}

/** The sentence that mends a value which the flag refused, if it is plain what was meant. */
export function fixForValue(flag: string, schema: z.ZodType, given: unknown): string | undefined {
  if (typeof given === "boolean") return fixForValue(flag, schema, String(given));
  if (typeof given !== "string") return undefined;
  if (schema instanceof z.ZodEnum) {
    const choices = schema.options.map(String);
    const other = MARKS[given] ?? OTHER_NAMES.get(bareWord(given));
    const meant = choices.find((choice) => choice === other) ?? closestSpelling(given, choices);
    return meant && `Did you mean ${flag} ${meant}?`;
  }
  if (flag === "--k") return fixForK(given, schema instanceof z.ZodNumber);
  if (!(schema instanceof z.ZodNumber)) return undefined;
  if (given === "auto") return `Leave ${flag} out to have it chosen`;
  if (/^[1-9]\d{0,2}([,_ ]\d{3})+$/.test(given)) return `Write ${flag} ${given.replace(/\D/g, "")}`;
  return /^\d+,\d+$/.test(given) ? `Write ${flag} ${given.replace(",", ".")}` : undefined;
}

/** `cluster` takes one k, and `sweep` a range. */
function fixForK(given: string, takesOne: boolean): string | undefined {
  const ends = RANGE.exec(given)?.slice(1).map(Number);
  const range = ends && `${Math.min(...ends)}..${Math.max(...ends)}`;
  if (takesOne) {
    return range
      ? `To try a range, write sweep in place of cluster, with --k ${range}`
      : "Leave --k out to have it chosen";
  }
  if (range) return range === given ? undefined : `Write --k ${range}`;
  if (!/^\d+$/.test(given) || Number(given) < 2) return undefined;
  return `Write --k 2..${given}, or for that k alone, cluster in place of sweep`;
}
