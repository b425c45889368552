// `category-key.ts` in SQL. The column's type is not known, so the expression asks for it.
import { FRACTION, keysOf, LONG_LIMIT, TRUTHS, WHOLE } from "../../features/category-key.js";
import { DIGEST, isDigest } from "../../features/digest.js";
import { UNSEEN, type CategoryMatch, type FeatureOf } from "../../features/feature.js";
import { missingCodes, NUMERAL, type MissingValues } from "../../features/missing-values.js";
import { matchesByNumber } from "../../features/verbatim-categories.js";
import { portable } from "./dialects.js";
import { when, type SqlWriter } from "./writer.js";

/** Outside these, a cast to a float is an error in some engines. */
const FLOATS = "1.5e-45 AND 3.4e38";

/** A column's value as text. Each engine has its own way with floats, so those are spelt here. */
export function spellingSql(sql: SqlWriter, column: string): string {
  const { dialect } = sql;
  const { float, double } = dialect.typeNames;
  const type = dialect.typeOf(column);
  const number = sql.bind(dialect.asText(column), (text) => dialect.tryDouble(text));
  const spelt = sql.bind(number, (read) =>
    sql.bind(when(`${type} = '${float}'`, asFloat(sql, read), read), (exact) => spell(sql, exact)),
  );
  return when(`${type} IN ('${float}', '${double}')`, spelt, dialect.asText(column));
}

function asFloat(sql: SqlWriter, number: string): string {
  const rounded = sql.cast(sql.cast(number, "float"), "double");
  return when(`abs(${number}) BETWEEN ${FLOATS}`, rounded, number);
}

function spell(sql: SqlWriter, number: string): string {
  const whole = when(`abs(${number}) < ${sql.number(LONG_LIMIT)}`, `CAST(${number} AS BIGINT)`);
  const other = sql.cast(sql.finiteOrNull(number), "text");
  return when(`${whole} = ${number}`, sql.cast(whole, "text"), other);
}

export function isPresentSql(sql: SqlWriter, tidy: string, feature: MissingValues): string {
  const gaps = ["", ...(feature.missingValues ?? [])].map((text) => sql.text(text));
  return `${tidy} NOT IN (${gaps.join(", ")})`;
}

/** The index of a text among some that may be digests, or -1. */
export function textIndexSql(sql: SqlWriter, text: string, known: readonly string[]): string {
  const find = (key: string): string => sql.indexOf(sql.texts(known), key);
  if (!known.some(isDigest)) return find(text);
  const digest = `'${DIGEST.prefix}' || substr(${sql.dialect.sha256(text)}, 1, ${DIGEST.digits})`;
  return `greatest(${find(text)}, ${find(digest)})`;
}

/** The code of a tidy spelling, or null if it is missing. */
export function categorySql(
  sql: SqlWriter,
  tidy: string,
  feature: FeatureOf<"category">,
  match: CategoryMatch,
): string {
  const keys = keysOf(feature, match);
  // No value has the key "" or 0, so those keep the places of the other sort of key.
  const texts = keys.map((key) => (typeof key === "string" ? key : ""));
  const fractions = keys.map((key) => (typeof key === "number" && Number.isFinite(key) ? key : 0));
  const present = when(isPresentSql(sql, tidy, feature), keySql(sql, tidy, feature, match));
  return sql.bind(present, (key) => {
    const byText = textIndexSql(sql, key, texts);
    if (fractions.every((value) => value === 0)) return when(`${key} IS NOT NULL`, byText);
    const byFraction = sql.bind(sql.dialect.tryDouble(key), (number) => {
      const rounded = match.fractions === "float" ? asFloat(sql, number) : number;
      const index = sql.indexOf(sql.dialect.numbers(fractions), rounded);
      return when(`${number} <> 0`, index, String(UNSEEN));
    });
    const isFraction = sql.dialect.matches(key, portable(FRACTION));
    return when(isFraction, byFraction, when(`${key} IS NOT NULL`, byText));
  });
}

/** `categoryKey` of text that is present, but a fraction is still text. */
function keySql(
  sql: SqlWriter,
  text: string,
  feature: MissingValues,
  { type, fractions }: CategoryMatch,
): string {
  const { dialect } = sql;
  const isOneOf = (words: readonly string[]): string =>
    `lower(${text}) IN ('${words.join("', '")}')`;
  if (type === "boolean") {
    return when(isOneOf(TRUTHS.true), "'true'", when(isOneOf(TRUTHS.false), "'false'"));
  }
  if (type === "number") {
    const read = when(dialect.matches(text, portable(NUMERAL)), dialect.tryDouble(text));
    return sql.bind(withoutCodes(sql, read, feature), (number) => spell(sql, number));
  }
  const whole = (pattern: RegExp): string =>
    `regexp_replace(${text}, '${portable(pattern)}', ${sql.text(dialect.firstGroup)})`;
  if (fractions === "text") return whole(WHOLE.strict);
  return when(isOneOf(["true", "false"]), `lower(${text})`, whole(WHOLE.loose));
}

/** Null for a number that stands for no value, such as -999. */
export function withoutCodes(sql: SqlWriter, number: string, feature: MissingValues): string {
  const codes = missingCodes(feature)
    .filter(Number.isFinite)
    .map((code) => sql.number(code));
  if (codes.length === 0) return number;
  return sql.bind(number, (bound) => when(`${bound} NOT IN (${codes.join(", ")})`, bound));
}

/** The code under the rules of formats 1 and 2. */
export function verbatimCategorySql(
  sql: SqlWriter,
  column: string,
  feature: FeatureOf<"category">,
): string {
  const { dialect } = sql;
  const isText = `${dialect.typeOf(column)} IN ('${dialect.typeNames.texts.join("', '")}')`;
  return sql.bind(spellingSql(sql, column), (text) => {
    const codeOf = (isNumber: boolean): string =>
      matchesByNumber(feature, isNumber)
        ? sql.indexOf(dialect.numbers(feature.values.map(Number)), dialect.tryDouble(text))
        : sql.indexOf(sql.texts(feature.values.map(String)), text);
    const [ofText, ofNumber] = [codeOf(false), codeOf(true)];
    const code = ofText === ofNumber ? ofText : when(isText, ofText, ofNumber);
    return when(`${text} IS NOT NULL`, code);
  });
}
