import { crc32 } from "node:zlib";
import { InputError } from "../../common/input-error.js";
import { tidyText } from "../../common/tidy-text.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { call, lambda, lit, named, type Column } from "../../dataframe/column/index.js";
import type { DataFrame } from "../../dataframe/index.js";
import { T } from "../../dataframe/types/index.js";
import { commonWords } from "./common-words.js";
import { isDigest } from "./digest.js";
import { bind, digestColumn } from "./expressions.js";
import { findSeparator, type Separator } from "./label-lists.js";
import { SHARED_BY } from "./rare-text.js";
import { termPattern, termsIn, type Vocabulary } from "./tfidf.js";
import { tidyColumn } from "./tidy-column.js";

const MAX_TERMS = 4000;
const TERMS_PER_BUCKET = 8;
/** In a small corpus, a term needs only this share of the texts, and two at least. */
const LEAST_SHARE = 0.02;
/** The client judges the common words on the starts of at most this many texts. */
const SAMPLE = { texts: 4000, characters: 2000 };

/** No text holds the empty term, so adding it to each counts the texts in the same query. */
const EVERY_TEXT = "";

/**
 * Keeps the terms that the most rows hold, and leaves out those that only a few do: they group
 * little, and may be names. A small corpus cannot spare them, so there they are listed as `rare`.
 * Common words are left out too. The terms of cells that list labels are those labels.
 */
export async function learnVocabulary(
  frame: DataFrame,
  column: string,
  options?: ActionOptions,
): Promise<Vocabulary & { rare: string[] }> {
  const text = named(column).cast(T.string);
  const sample = await sampleTexts(frame, text, options);
  const separator = findSeparator(sample);
  const common = commonWords(
    separator ? [] : sample.map((it) => [...new Set(termsIn(it, separator))]),
  );
  const distinctTerms = call("array_distinct", [termsOf(tidyColumn(text), separator)]);
  const counts = (await frame
    .select(call("explode", [call("array_append", [distinctTerms, EVERY_TEXT])]).alias("term"))
    .groupBy("term")
    .agg(call("count", [1]).cast(T.double).alias("texts"))
    .orderBy(named("texts").desc(), named("term").asc())
    .limit(MAX_TERMS + common.size + 1)
    .collect(options)) as { term: string; texts: number }[];
  if (counts.length < 2) throw new InputError(`Text column ${quote(column)} has no words`);

  const [all, ...found] = counts;
  const least = Math.max(2, Math.min(SHARED_BY, LEAST_SHARE * all.texts));
  const shared = found.filter(({ texts }) => texts >= least);
  const telling = shared.filter(({ term }) => !common.has(term));
  const kept = (
    [telling, shared].find(({ length }) => length > 1) ?? (shared.length > 0 ? shared : found)
  ).slice(0, MAX_TERMS);
  return {
    ...(separator && { separator }),
    terms: kept.map(({ term }) => term),
    idf: kept.map(({ texts }) => Math.log((all.texts + 1) / texts)),
    rare: kept.filter(({ texts }) => texts < SHARED_BY).map(({ term }) => term),
  };
}

/** Distinct texts, picked by their checksums, so that the order of the rows does not matter. */
async function sampleTexts(
  frame: DataFrame,
  text: Column,
  options?: ActionOptions,
): Promise<string[]> {
  const start = call("substring", [text, 1, SAMPLE.characters]);
  const checksum = call("crc32", [start.cast(T.binary)]);
  const rows = (await frame
    .select(start.alias("text"), checksum.alias("sum"), checksum.mod(SAMPLE.texts).alias("lot"))
    .where(named("text").isNotNull())
    .groupBy("lot")
    .agg(
      call("min", [call("struct", [named("sum"), named("text")])])
        .getField("text")
        .alias("text"),
    )
    .collect(options)) as { text: string }[];
  return rows.map((row) => tidyText(row.text));
}

/** `tfidfVector` as a plan, to the last bit. A null text gives null. */
export function tfidfColumn(text: Column, vocabulary: Vocabulary): Column {
  const indices = indicesOf(termsOf(text, vocabulary.separator), vocabulary);
  const known = call("sort_array", [call("array_compact", [indices])]);
  const entries = bind(lit(Float64Array.from(vocabulary.idf)), (idf) =>
    bind(known, (sorted) => weighRuns(sorted, idf)),
  );
  return bind(entries, (weighed) => toDense(weighed, vocabulary.terms.length));
}

function termsOf(text: Column, separator: Separator | undefined): Column {
  return call("regexp_extract_all", [
    call("lower", [text.cast(T.string)]),
    termPattern(separator),
    0,
  ]);
}

/** Each term's index, or null. Spark searches a map from its start, so the maps are small. */
function indicesOf(found: Column, { terms }: Vocabulary): Column {
  const count = Math.ceil(terms.length / TERMS_PER_BUCKET);
  const buckets = Array.from({ length: count }, () => new Map<string, number>());
  terms.forEach((term, index) => buckets[crc32(term) % count].set(term, index));
  const find = (table: Column, term: Column): Column => {
    const bucket = call("crc32", [term.cast(T.binary)]).mod(count);
    return call("try_element_at", [at(table, bucket.cast(T.int)), term]);
  };
  return bind(lit(buckets, T.array(T.map(T.string, T.int))), (table) =>
    map(found, (term) =>
      terms.some(isDigest)
        ? call("coalesce", [find(table, term), find(table, digestColumn(term))])
        : find(table, term),
    ),
  );
}

/** For each run of one index in `sorted`: that `index`, and its `weight`. */
function weighRuns(sorted: Column, idf: Column): Column {
  const endsOfRuns = map(sorted, (index, position) =>
    call("if", [index.eq(at(sorted, position.plus(1))), null, position]),
  );
  return bind(call("array_compact", [endsOfRuns]), (ends) =>
    map(ends, (end, run) => {
      const count = end.minus(call("coalesce", [at(ends, run.minus(1)), -1]));
      const index = at(sorted, end);
      const weight = call("ln", [count]).plus(1).multiply(at(idf, index));
      return call("named_struct", ["index", index, "weight", weight]);
    }),
  );
}

/** Joins each entry to the zeros before it, which takes time linear in the width. */
function toDense(entries: Column, width: number): Column {
  const zero = lit(0, T.double);
  const zerosBetween = (entry: Column, index: Column): Column => {
    const start = call("coalesce", [entry.getField("index").plus(1), 0]);
    return call("array_repeat", [zero, index.minus(start)]);
  };
  const addSquare = lambda((sum: Column, weight: Column) => sum.plus(weight.multiply(weight)));
  const weights = map(entries, (entry) => entry.getField("weight"));
  const squaredNorm = call("aggregate", [weights, zero, addSquare]);
  const pieces = bind(call("sqrt", [squaredNorm]), (norm) =>
    map(entries, (entry, position) =>
      call("array_append", [
        zerosBetween(at(entries, position.minus(1)), entry.getField("index")),
        entry.getField("weight").divide(norm),
      ]),
    ),
  );
  const rest = zerosBetween(call("try_element_at", [entries, -1]), lit(width));
  return call("concat", [call("flatten", [pieces]), rest]);
}

function map(array: Column, body: (element: Column, position: Column) => Column): Column {
  return call("transform", [array, lambda(body)]);
}

/** Null outside the array. */
function at(array: Column, position: Column | number): Column {
  return call("get", [array, position]);
}
