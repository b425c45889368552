import { InputError } from "../../common/input-error.js";
import { tidyText } from "../../common/tidy-text.js";
import { quote } from "../../common/wording.js";
import { F, isNumeric, T, type Column, type DataFrame, type Field } from "../../dataframe/index.js";
import { largestFirst } from "../numeric/arrays.js";
import type { Run } from "../run/run.js";
import { positionOf, spellingOf } from "./category-column.js";
import { categoryKey } from "./category-key.js";
import { BLANK, UNSEEN, type Category, type CategoryMatch, type FeatureOf } from "./feature.js";
import { rareCategories } from "./rare-text.js";

/** The most distinct categories, over all columns together. The client holds them during a fit. */
const MAX_CATEGORIES = 500_000;
/** Up to this size, searching a dictionary is faster than a join with it. */
const LONGEST_SEARCHED = 48;
/** Decimals with no more digits than this are all different as doubles. */
const EXACT_DIGITS = 15;

export interface Dictionary {
  /** Its values are sorted, so a tie between modes goes to the one that sorts first. */
  readonly feature: FeatureOf<"category">;
  /** The code of the most frequent value. */
  readonly commonest: number;
  /** The code of each spelling in the fitted rows, or NaN for one that is a missing value. */
  readonly codes: ReadonlyMap<string, number>;
  readonly rare: readonly Category[];
}

interface Spelling {
  readonly text: string;
  readonly rows: number;
}

/**
 * Finds the distinct values of all categorical columns, in one scan. In a refit, each column's
 * `earlier` feature says what it is called and which values are missing.
 */
export async function learnDictionaries(
  frame: DataFrame,
  fields: readonly Field[],
  run: Run,
  earlier: readonly FeatureOf<"category">[] = [],
): Promise<Dictionary[]> {
  if (fields.length === 0) return [];
  const spelt = fields.map((field, index) =>
    earlier.at(index)?.blank ? F.coalesce(spellingOf(field), F.lit(BLANK)) : spellingOf(field),
  );
  const counts = frame
    .select(F.posexplode(F.array(...spelt)))
    .where((c) => c.col.isNotNull())
    .groupBy("pos", "col")
    .agg({ rows: F.count("*") });
  const entries = await run.collect(counts.limit(MAX_CATEGORIES + 1));
  if (entries.length > MAX_CATEGORIES) {
    const sizes = counts.groupBy("pos").agg({ size: F.count("*") });
    const [{ pos, size }] = await run.collect(sizes.orderBy((c) => c.size.desc()).limit(1));
    throw new InputError(
      `Column ${quote(fields[pos].name)} has ${size} distinct categories, and the limit is ` +
        `${MAX_CATEGORIES} over all columns: leave it out, or group its values`,
    );
  }
  return fields.map((field, index) => {
    const own = entries.filter(({ pos }) => pos === index);
    return toDictionary(
      field,
      own.map(({ col, rows }) => ({ text: String(col), rows: Number(rows) })),
      earlier.at(index),
    );
  });
}

/** Spellings with one key are one category, which is shown in the commonest of them. */
function toDictionary(
  field: Field,
  spellings: readonly Spelling[],
  earlier?: FeatureOf<"category">,
): Dictionary {
  // A job reads such columns as text, from which the rule could not be learnt again.
  const isKept = earlier?.blank || earlier?.match?.type === "boolean";
  const match = (isKept && earlier.match) || matchFor(field, spellings);
  const byKey = new Map<unknown, { value: Category; rows: number; texts: string[] }>();
  const commonestFirst = spellings.toSorted(
    (a, b) => b.rows - a.rows || (a.text < b.text ? -1 : 1),
  );
  for (const { text, rows } of commonestFirst) {
    const own = categoryKey(text, { match, missingValues: earlier?.missingValues });
    if (own === null && !earlier?.blank) continue;
    const [key, value] = own === null ? [BLANK, BLANK] : [own, shown(text, field, match)];
    const category = byKey.get(key) ?? { value, rows: 0, texts: [] };
    category.rows += rows;
    category.texts.push(text);
    byKey.set(key, category);
  }
  const categories = [...byKey.values()].sort((left, right) => (left.value < right.value ? -1 : 1));
  const codes = new Map(spellings.map(({ text }) => [text, NaN]));
  categories.forEach(({ texts }, code) => texts.forEach((text) => codes.set(text, code)));
  const values = categories.map(({ value }) => value);
  return {
    feature: { kind: "category", name: field.name, ...earlier, values, match },
    commonest: largestFirst(categories.map(({ rows }) => rows)).at(0) ?? 0,
    codes,
    rare: rareCategories(categories),
  };
}

function matchFor({ type: stored }: Field, spellings: readonly Spelling[]): CategoryMatch {
  const fitsADouble = ({ text }: Spelling): boolean =>
    stored.kind === "decimal"
      ? text.replace(/\D/g, "").replace(/^0+|0+$/g, "").length <= EXACT_DIGITS
      : stored.kind !== "long" || Number.isSafeInteger(Number(text));
  const holdsNumbers = isNumeric(stored) && spellings.every(fitsADouble);
  const type = stored.kind === "boolean" ? "boolean" : holdsNumbers ? "number" : "text";
  const countKeys = (fractions: CategoryMatch["fractions"]): number =>
    new Set(spellings.map(({ text }) => categoryKey(text, { match: { type, fractions } }))).size;
  const distinct = countKeys("text");
  const loosest = (["float", "double"] as const).find((way) => countKeys(way) === distinct);
  return { type, fractions: loosest ?? "text" };
}

function shown(text: string, { type }: Field, match: CategoryMatch): Category {
  if (match.type === "boolean") return categoryKey(text, { match }) === "true";
  return match.type === "number" && type.kind !== "decimal" ? Number(text) : tidyText(text);
}

/** The codes of the fitted rows, and the frame to select them from. `slot` names a join's columns. */
export function fittedCodes(
  frame: DataFrame,
  field: Field,
  { codes }: Dictionary,
  slot: number,
): { source: DataFrame; code: Column } {
  const spelling = spellingOf(field);
  if (codes.size <= LONGEST_SEARCHED) {
    const byPosition = F.lit(Float64Array.of(UNSEEN, ...codes.values()));
    const position = positionOf(spelling, [...codes.keys()]).cast(T.int);
    return { source: frame, code: F.call("get", byPosition, position) };
  }
  const [keyName, codeName] = ["key", "code"].map((role) => `sparkwright_${role}${slot}`);
  const table = frame.sparkSession
    .createDataFrame(Array.from(codes, ([key, code]) => ({ key, code })))
    .toDF(keyName, codeName)
    .hint("broadcast");
  return {
    source: frame.join(table, spelling.eq(table.col(keyName)), "left"),
    code: F.when(spelling.isNotNull(), F.coalesce(codeName, F.lit(UNSEEN, T.double))),
  };
}
