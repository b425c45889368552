import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { F, type DataFrame, type Field } from "../../dataframe/index.js";
import type { Run } from "../run/run.js";
import { learnDictionaries, type Dictionary } from "./dictionary.js";
import { vectorColumn } from "./encode-plan.js";
import { RowLayout, type Feature } from "./feature.js";
import { checkFits, findField, fits } from "./fields.js";
import type { RareText } from "./rare-text.js";
import { learnVocabulary } from "./text.js";

/** The most numbers in a row. */
export const MAX_WIDTH = 20_000;

export interface FeatureNames {
  readonly features: readonly string[];
  readonly text: readonly string[];
  /** Given by methods that take categories. Text and boolean columns then count as such too. */
  readonly categorical?: readonly string[];
}

export interface LearntFeatures {
  readonly layout: RowLayout;
  /** Of each categorical column, in row order. */
  readonly dictionaries: readonly Dictionary[];
  readonly rare: RareText;
}

/** Works out what each named column is, and scans those that need a length or a dictionary. */
export async function learnFeatures(
  frame: DataFrame,
  names: FeatureNames,
  run: Run,
): Promise<LearntFeatures> {
  const columns = classify((await frame.schema(run.actionOptions)).fields, names);
  const categorical = columns.filter(({ kind }) => kind === "category").map(({ field }) => field);
  const dictionaries = await learnDictionaries(frame, categorical, run);

  const features: Feature[] = [];
  const rare = new Map(dictionaries.map(({ feature, rare }) => [feature.name, new Set(rare)]));
  for (const { field, kind } of columns) {
    const { name } = field;
    if (kind === "number") features.push({ kind, name });
    if (kind === "vector") features.push({ kind, name, length: await lengthOf(frame, field, run) });
    if (kind === "text") {
      const {
        terms,
        idf,
        rare: few,
        ...rest
      } = await learnVocabulary(frame, name, run.actionOptions);
      features.push({ kind, name, terms: [...terms], idf: [...idf], ...rest, tidied: true });
      rare.set(name, new Set(few));
    }
    if (kind === "category") features.push(dictionaries[categorical.indexOf(field)].feature);
  }
  const layout = new RowLayout(features);
  if (layout.width > MAX_WIDTH) {
    throw new InputError(`A row has ${layout.width} features, and the limit is ${MAX_WIDTH}`);
  }
  return { layout, dictionaries, rare };
}

function classify(
  fields: readonly Field[],
  { features, text, categorical }: FeatureNames,
): { field: Field; kind: Feature["kind"] }[] {
  const find = (names: readonly string[]): Field[] => names.map((name) => findField(fields, name));
  const [texts, categories] = [find(text), find(categorical ?? [])];
  const chosen = [...new Set([...find(features), ...categories, ...texts])];
  if (chosen.length === 0) throw new InputError("features must name at least one column");

  return chosen.map((field) => {
    const isLabel = field.type.kind === "string" || field.type.kind === "boolean";
    let kind: Feature["kind"] = fits("vector", field.type) ? "vector" : "number";
    if (categories.includes(field) || (categorical && isLabel)) kind = "category";
    if (texts.includes(field)) kind = "text";
    const advice = ": KPrototypes takes categories, and the text option takes free text";
    checkFits(kind, field, kind === "number" && isLabel ? advice : "");
    return { field, kind };
  });
}

async function lengthOf(frame: DataFrame, field: Field, run: Run): Promise<number> {
  const lengths = frame
    .where(frame.col(field.name).isNotNull())
    .select({ length: F.size(vectorColumn(frame, field)) })
    .where((c) => c.length.gt(0));
  const first = await lengths.first(run.actionOptions);
  if (!first?.length) throw new InputError(`No row has a value in column ${quote(field.name)}`);
  return first.length;
}
