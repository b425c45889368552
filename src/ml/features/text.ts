import { crc32 } from "node:zlib";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { call, lambda, lit, named, type Column } from "../../dataframe/column/index.js";
import type { DataFrame } from "../../dataframe/index.js";
import { T } from "../../dataframe/types/index.js";
import { bind } from "./expressions.js";

/** The terms that a text column is measured by, commonest first, and the weight of each. */
export interface Vocabulary {
  readonly terms: readonly string[];
  readonly idf: readonly number[];
}

const MAX_TERMS = 4000;
const TERMS_PER_BUCKET = 8;

/** Chinese and Japanese put no spaces between words, so each ideograph is a term. */
const IDEOGRAPHS = String.raw`\u3400-\u9fff`;

/** Otherwise a term is a run of letters, marks and digits. Java and JavaScript read this alike. */
const TERM = String.raw`[${IDEOGRAPHS}]|[^\p{P}\p{S}\p{Z}\p{C}${IDEOGRAPHS}]{2,40}`;
const TERM_PATTERN = new RegExp(TERM, "gu");

/** No text holds the empty term, so adding it to each counts the texts in the same query. */
const EVERY_TEXT = "";

/** Keeps the terms that the most rows hold. A term in one row alone makes no two rows alike. */
export async function learnVocabulary(
  frame: DataFrame,
  column: string,
  options?: ActionOptions,
): Promise<Vocabulary> {
  const distinctTerms = call("array_distinct", [termsOf(named(column))]);
  const counts = (await frame
    .select(call("explode", [call("array_append", [distinctTerms, EVERY_TEXT])]).alias("term"))
    .groupBy("term")
    .agg(call("count", [1]).cast(T.double).alias("texts"))
    .orderBy(named("texts").desc(), named("term").asc())
    .limit(MAX_TERMS + 1)
    .collect(options)) as { term: string; texts: number }[];
  if (counts.length < 2) throw new InputError(`Text column ${quote(column)} has no words`);

  const [all, ...found] = counts;
  const shared = found.filter(({ texts }) => texts > 1);
  const kept = shared.length > 0 ? shared : found;
  return {
    terms: kept.map(({ term }) => term),
    idf: kept.map(({ texts }) => Math.log((all.texts + 1) / texts)),
  };
}

const termIndices = new WeakMap<Vocabulary, Map<string, number>>();

/** Each term's (1 + ln count) * idf, at unit length. A text with no known term gives zeros. */
export function tfidfVector(text: string, vocabulary: Vocabulary): Float64Array {
  const indices =
    termIndices.get(vocabulary) ?? new Map(vocabulary.terms.map((term, index) => [term, index]));
  termIndices.set(vocabulary, indices);

  const counts = new Map<number, number>();
  for (const term of text.toLowerCase().match(TERM_PATTERN) ?? []) {
    const index = indices.get(term);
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

/** `tfidfVector` as a plan, to the last bit. A null text gives null. */
export function tfidfColumn(text: Column, vocabulary: Vocabulary): Column {
  const indices = indicesOf(termsOf(text), vocabulary);
  const known = call("sort_array", [call("array_compact", [indices])]);
  const entries = bind(lit(Float64Array.from(vocabulary.idf)), (idf) =>
    bind(known, (sorted) => weighRuns(sorted, idf)),
  );
  return bind(entries, (weighed) => toDense(weighed, vocabulary.terms.length));
}

function termsOf(text: Column): Column {
  return call("regexp_extract_all", [call("lower", [text.cast(T.string)]), TERM, 0]);
}

/** Each term's index, or null. Spark searches a map from its start, so the maps are small. */
function indicesOf(found: Column, { terms }: Vocabulary): Column {
  const count = Math.ceil(terms.length / TERMS_PER_BUCKET);
  const buckets = Array.from({ length: count }, () => new Map<string, number>());
  terms.forEach((term, index) => buckets[crc32(term) % count].set(term, index));
  return bind(lit(buckets, T.array(T.map(T.string, T.int))), (table) =>
    map(found, (term) => {
      const bucket = call("crc32", [term.cast(T.binary)]).mod(count);
      return call("try_element_at", [at(table, bucket.cast(T.int)), term]);
    }),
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
  const squaredNorm = call("aggregate", [entries.getField("weight"), zero, addSquare]);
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
