import { WHITE_SPACE } from "../../common/tidy-text.js";
import { call, lambda, lit, type Column } from "../../dataframe/column/index.js";

/** What can join the character before it: a combining mark, or a Hangul vowel or final consonant. */
const JOINING = String.raw`\p{M}\u1161-\u1175\u11a8-\u11c2`;
/** Ranges that hold the characters which NFC replaces by themselves, such as the ångström sign. */
const REPLACED = String.raw`\u0374\u037e\u0387\u0958-\u095f\u09dc-\u09df\u0a33-\u0a5e\u0b5c\u0b5d\u0f43-\u0f69\u1f71-\u2001\u2126-\u212b\u2329\u232a\u2adc\uf900-\ufb4e`;
const MAY_CHANGE = `[${JOINING}${REPLACED}]`;

/** Hangul syllables are composed by arithmetic (The Unicode Standard, section 3.12). */
const HANGUL = { first: 0xac00, last: 0xd7a3, lead: 0x1100, vowel: 0x1161, tail: 0x11a7 };
const [LEADS, VOWELS, TAILS] = [19, 21, 28];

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
  const takesVowel = lead.between(0, LEADS - 1).and(vowel.between(0, VOWELS - 1));
  const takesTail = syllable
    .between(0, HANGUL.last - HANGUL.first)
    .and(syllable.mod(TAILS).eq(0))
    .and(tail.between(1, TAILS - 1));
  const index = call("if", [
    takesVowel,
    lead.multiply(VOWELS).plus(vowel).multiply(TAILS),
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
  const lines = new Set<string>();
  for (let code = 0xc0; code < 0xfb50; code++) {
    if (code >= HANGUL.first && code < 0xf900) continue;
    const character = String.fromCharCode(code);
    const [composed, parts] = [character.normalize("NFC"), Array.from(character.normalize("NFD"))];
    if (composed !== character) lines.add(`\n${character}\t${composed}`);
    // Any of a letter's marks may be the one that comes last.
    for (let at = 1; at < parts.length; at++) {
      const pair = parts.toSpliced(at, 1).join("").normalize("NFC") + parts[at];
      if (pair.normalize("NFC") === character) lines.add(`\n${pair}\t${character}`);
    }
  }
  return [...lines].join("");
}
