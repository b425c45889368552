import { WHITE_SPACE } from "../../common/tidy-text.js";
import { call, lambda, lit, type Column } from "../../dataframe/column/index.js";
import { HANGUL, JOINING, MAY_CHANGE, replacements } from "./composition.js";

/** `tidyText` as a plan. `text` is read several times, so it should be cheap. */
export function tidyColumn(text: Column): Column {
  const composed = call("if", [call("rlike", [text, MAY_CHANGE]), compose(text), text]);
  const spaced = call("replace", [call("replace", [composed, "\u00a0", " "]), "\u202f", " "]);
  return call("btrim", [call("replace", [spaced, "\0", ""]), WHITE_SPACE]);
}

/** NFC, which Spark lacks. Marks that join no letter keep their order, where NFC sorts them. */
function compose(text: Column): Column {
  const letters = call("regexp_extract_all", [text, `(?s).[${JOINING}]*`, 0]);
  const composeLetter = lambda((letter: Column) => {
    const characters = call("regexp_extract_all", [letter, "(?s).", 0]);
    const composed = call("aggregate", [characters, lit(""), lambda(append)]);
    return call("if", [call("rlike", [letter, MAY_CHANGE]), composed, letter]);
  });
  return call("array_join", [call("transform", [letters, composeLetter]), ""]);
}

function append(text: Column, next: Column): Column {
  const last = call("right", [text, 1]);
  const pair = call("concat", [last, next]);
  const joined = call("coalesce", [hangulSyllable(last, next), replacement(pair)]);
  const before = call("left", [text, call("length", [text]).minus(1)]);
  const apart = call("concat", [text, call("coalesce", [replacement(next), next])]);
  // Sail has two kinds of string, and wants the one that the aggregate began with.
  return call("coalesce", [call("concat", [before, joined]), apart]).cast("string");
}

function hangulSyllable(last: Column, next: Column): Column {
  const offset = (character: Column, from: number): Column =>
    call("ascii", [character]).minus(from);
  const [lead, syllable] = [offset(last, HANGUL.lead), offset(last, HANGUL.first)];
  const [vowel, tail] = [offset(next, HANGUL.vowel), offset(next, HANGUL.tail)];
  const takesVowel = lead.between(0, HANGUL.leads - 1).and(vowel.between(0, HANGUL.vowels - 1));
  const takesTail = syllable
    .between(0, HANGUL.last - HANGUL.first)
    .and(syllable.mod(HANGUL.tails).eq(0))
    .and(tail.between(1, HANGUL.tails - 1));
  const index = call("if", [
    takesVowel,
    lead.multiply(HANGUL.vowels).plus(vowel).multiply(HANGUL.tails),
    call("if", [takesTail, syllable.plus(tail), null]),
  ]);
  return call("decode", [call("unhex", [call("hex", [index.plus(HANGUL.first)])]), "UTF-16BE"]);
}

/** What NFC makes of one character or a pair, or null if it leaves them as they are. */
function replacement(characters: Column): Column {
  const key = call("concat", ["\n", characters, "\t"]);
  const rest = call("substring_index", [(table ??= replacementTable()), key, -1]);
  // Without the key, `rest` is the whole table, which starts with a line break.
  return call("regexp_substr", [rest, "^[^\n]+"]);
}

let table: string | undefined;

/** A line for each replacement, with a tab between its two sides. */
function replacementTable(): string {
  return [...replacements()].map(([from, to]) => `\n${from}\t${to}`).join("");
}
