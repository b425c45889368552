// `category-key.ts` as a plan.
import { named } from "../../dataframe/column/index.js";
import { F, isNumeric, T, type Column, type Field } from "../../dataframe/index.js";
import { FRACTION, keysOf, LONG_LIMIT, TRUTHS, WHOLE, type CategoryRule } from "./category-key.js";
import { isDigest } from "./digest.js";
import { bind, digestColumn, finiteOrNull } from "./expressions.js";
import { UNSEEN, type FeatureOf } from "./feature.js";
import { missingCodes, NUMERAL, type MissingValues } from "./missing-values.js";
import { matchesByNumber } from "./verbatim-categories.js";

/** Letters of the commonest scripts, which tidying leaves as they are. */
const LETTERS = String.raw`A-Za-z\u00c0-\u024f\u0400-\u045f\u4e00-\u9fff\uac00-\ud7a3`;

/** Most values are their own key. They are spared the whole rule, which takes several times as long. */
const OWN_KEY = {
  number: String.raw`^(0|-?[1-9]\d{0,14})\z`,
  boolean: String.raw`^(true|false)\z`,
  // Sail's patterns cannot look ahead or behind.
  text: String.raw`^([${LETTERS}]([ -~${LETTERS}]*[!-~${LETTERS}])?|\d+)\z`,
};

/** A column's values as text. NaN and the infinities give null. */
export function spellingOf({ name, type }: Field): Column {
  const isFloating = type.kind === "float" || type.kind === "double";
  return isFloating ? spell(named(name).cast(T.double)) : named(name).cast(T.string);
}

function spell(number: Column): Column {
  const whole = number.try_cast(T.long);
  const isWhole = F.abs(number).lt(F.lit(LONG_LIMIT, T.double)).and(number.eq(whole));
  return F.when(isWhole, whole.cast(T.string)).otherwise(finiteOrNull(number).cast(T.string));
}

/** `presentText` of text that is tidy already. */
export function presentTextColumn(text: Column, { missingValues = [] }: MissingValues): Column {
  return F.when(text.isin("", ...missingValues).not(), text);
}

/** What `categoryCoder` gives, with null for a missing value. `tidied` is `tidyColumn`, or its like. */
export function categoryCodeColumn(
  field: Field,
  feature: FeatureOf<"category">,
  tidied: (text: Column) => Column,
): Column {
  const { match, missingValues = [] } = feature;
  if (!match) return verbatimCode(field, feature);
  const keys = keysOf(feature, match);
  // No value has the key "" or NaN, so those keep the places of the other sort of key.
  const texts = keys.map((key) => (typeof key === "string" ? key : ""));
  const numbers = keys.map((key) => (typeof key === "number" ? key : NaN));
  const byText = (key: Column): Column =>
    texts.some(isDigest)
      ? F.greatest(positionOf(key, texts), positionOf(digestColumn(key), texts))
      : positionOf(key, texts);
  const byTextOrFraction = (key: Column): Column => {
    const number = F.when(key.rlike(FRACTION.source), key.try_cast(T.double));
    const rounded = match.fractions === "float" ? number.cast(T.float).cast(T.double) : number;
    return F.greatest(byText(key), positionOf(rounded, numbers));
  };

  const spelling = spellingOf(field);
  const gaps = ["", ...missingValues, ...missingCodes(feature).map(String)];
  const isTruth = F.lower(spelling)
    .isin("true", "false")
    .and(match.type === "text");
  const irregular = F.when(
    spelling
      .rlike(OWN_KEY[match.type])
      .not()
      .or(spelling.isin(...gaps))
      .or(isTruth),
    spelling,
  );
  const text = field.type.kind === "string" ? tidied(irregular) : irregular;
  const key = bind(text, (bound) => keyAsText(bound, { match, missingValues }));
  return toCode(F.when(text.isNull(), byText(spelling)).otherwise(bind(key, byTextOrFraction)));
}

/** `categoryKey`, but a fraction is still text. */
function keyAsText(tidy: Column, rule: CategoryRule): Column {
  const { type, fractions } = rule.match;
  const text = presentTextColumn(tidy, rule);
  const lower = F.lower(text);
  if (type === "boolean") {
    return F.when(lower.isin(...TRUTHS.true), F.lit("true")).when(
      lower.isin(...TRUTHS.false),
      F.lit("false"),
    );
  }
  if (type === "number") {
    return bind(F.when(text.rlike(NUMERAL.source), text.try_cast(T.double)), (number) =>
      F.when(number.isin(NaN, ...missingCodes(rule)).not(), spell(number)),
    );
  }
  if (fractions === "text") return F.regexp_replace(text, WHOLE.strict.source, "$1");
  return F.when(lower.isin("true", "false"), lower).otherwise(
    F.regexp_replace(text, WHOLE.loose.source, "$1"),
  );
}

/** `verbatimCoder` as a plan. */
function verbatimCode({ name, type }: Field, feature: FeatureOf<"category">): Column {
  const column = named(name);
  if (!matchesByNumber(feature, isNumeric(type))) {
    return toCode(positionOf(column.cast(T.string), feature.values.map(String)));
  }
  // Text that is no number is an unseen category, which NaN stands for, and not a missing one.
  const number = column.try_cast(T.double);
  const isWord = column.isNotNull().and(number.isNull());
  const key = F.when(isWord, F.lit(NaN)).otherwise(finiteOrNull(number));
  return toCode(positionOf(key, feature.values.map(Number)));
}

/** Counts from 1, and is 0 for a key that is not there. */
export function positionOf(key: Column, keys: readonly number[] | readonly string[]): Column {
  const keyType = typeof keys[0] === "number" ? T.double : T.string;
  return F.array_position(F.lit([...keys], T.array(keyType)), key);
}

function toCode(position: Column): Column {
  return position.plus(UNSEEN).cast(T.double);
}
