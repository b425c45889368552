// `encode-row.ts` in SQL.
import { quote } from "../../../common/wording.js";
import { categoryCoder } from "../../features/category-key.js";
import { isDigest } from "../../features/digest.js";
import { BLANK, type Feature, type FeatureOf, type RowLayout } from "../../features/feature.js";
import { termPattern } from "../../features/tfidf.js";
import { categorySql, isPresentSql, spellingSql, textIndexSql } from "./categories.js";
import { verbatimCategorySql, withoutCodes } from "./categories.js";
import { tidySql } from "./tidy.js";
import { when, type SqlWriter } from "./writer.js";

/** A row's raw numbers as an array, with null for a missing one. */
export function rawRowSql(sql: SqlWriter, { features, slots }: RowLayout): string {
  const { dialect } = sql;
  const tidied = features.filter(
    (it) => (it.kind === "text" && it.tidied) || (it.kind === "category" && it.match),
  );
  const row = (texts: string): string => {
    const runs: (string | string[])[] = [];
    for (const { feature } of slots) {
      const tidy = dialect.at(texts, String(tidied.indexOf(feature)));
      const part = featureSql(sql, feature, tidy);
      const last = runs.at(-1);
      if (feature.kind === "vector" || feature.kind === "text") runs.push(part);
      else if (Array.isArray(last)) last.push(part);
      else runs.push([part]);
    }
    const joined = sql.concat(runs.map((run) => (Array.isArray(run) ? dialect.array(run) : run)));
    return sql.map(joined, (value) => sql.finiteOrNull(value));
  };
  if (tidied.length === 0) return row("");
  // One expression tidies all text, as it can be long.
  const spellings = tidied.map(({ name }) => spellingSql(sql, dialect.column(name)));
  const isForAscii = tidied.every(knowsOnlyAscii);
  return sql.bind(
    sql.map(dialect.array(spellings), (text) => tidySql(sql, text, isForAscii)),
    row,
  );
}

function knowsOnlyAscii(feature: Feature): boolean {
  if (feature.kind !== "category") return false;
  const known = [...feature.values, ...(feature.missingValues ?? [])];
  return known.every((value) => !isDigest(value) && !/[^ -~]/.test(String(value)));
}

/** A double, or an array of them. `tidy` is the column's tidy spelling, if the feature goes by it. */
function featureSql(sql: SqlWriter, feature: Feature, tidy: string): string {
  const column = sql.dialect.column(feature.name);
  switch (feature.kind) {
    case "number":
      return withoutCodes(sql, numberSql(sql, column, feature), feature);
    case "vector":
      return vectorSql(sql, column, feature);
    case "text": {
      const text = feature.tidied
        ? when(isPresentSql(sql, tidy, feature), tidy)
        : sql.dialect.asText(column);
      return sql.bind(feature.blank ? `coalesce(${text}, ${sql.text(BLANK)})` : text, (present) =>
        when(
          `${present} IS NULL`,
          nullsSql(sql, feature.terms.length),
          tfidfSql(sql, present, feature),
        ),
      );
    }
    case "category": {
      const { match } = feature;
      const code = match
        ? categorySql(sql, tidy, feature, match)
        : verbatimCategorySql(sql, column, feature);
      const answer = feature.blank ? `coalesce(${code}, ${categoryCoder(feature)(BLANK)})` : code;
      return sql.cast(answer, "double");
    }
  }
}

/** No engine's cast knows that `1.250` may be a whole number, so such a model refuses text. */
function numberSql(sql: SqlWriter, column: string, { name, decimal }: FeatureOf<"number">): string {
  const { dialect } = sql;
  if (!decimal) return dialect.asDouble(column);
  const message = sql.text(`Column ${quote(name)} must hold numbers, and not text`);
  const isText = `${dialect.typeOf(column)} IN (${dialect.typeNames.texts.map((it) => sql.text(it)).join(", ")})`;
  const refusal = dialect.fail(message, column, dialect.types.double);
  return when(`${isText} AND ${column} IS NOT NULL`, refusal, dialect.asDouble(column));
}

export function nullsSql(sql: SqlWriter, count: number): string {
  return sql.map(sql.dialect.range(count), () => sql.cast("NULL", "double"));
}

function vectorSql(sql: SqlWriter, column: string, { name, length }: FeatureOf<"vector">): string {
  const { dialect } = sql;
  const message = sql.text(`Column ${quote(name)} must hold arrays of ${length} numbers`);
  const refusal = dialect.array([dialect.fail(message, column, dialect.types.double)]);
  const checked = when(`${dialect.size(column)} = ${length}`, dialect.asDoubles(column), refusal);
  return when(`${column} IS NULL`, nullsSql(sql, length), checked);
}

/** `tfidfVector`. */
function tfidfSql(
  sql: SqlWriter,
  text: string,
  { terms, idf, separator }: FeatureOf<"text">,
): string {
  const { dialect } = sql;
  const indices = sql.map(dialect.terms(text, termPattern(separator)), (term) =>
    textIndexSql(sql, term, terms),
  );
  const weights = sql.bind(indices, (found) =>
    sql.map(dialect.range(terms.length), (index) => {
      const count = sql.sum(sql.map(found, (other) => when(`${other} = ${index}`, "1e0", "0e0")));
      const weight = `(1 + ln(${sql.cast(count, "double")})) * ${dialect.at(dialect.numbers(idf), index)}`;
      return when(`${dialect.position(found, index)} > 0`, weight, "0e0");
    }),
  );
  return sql.bind(weights, (vector) => unitLengthSql(sql, vector));
}

/** An array of zeros stays as it is. */
export function unitLengthSql(sql: SqlWriter, vector: string): string {
  const squares = sql.map(vector, (value) => sql.dialect.power(value, 2));
  return sql.bind(`sqrt(${sql.sum(squares)})`, (norm) =>
    when(
      `${norm} > 0`,
      sql.map(vector, (value) => `${value} / ${norm}`),
      vector,
    ),
  );
}
