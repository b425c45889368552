// `tidyText` in SQL.
import { WHITE_SPACE } from "../../../common/tidy-text.js";
import { HANGUL, JOINING, MAY_CHANGE, replacements } from "../../features/composition.js";
import { when, type SqlWriter } from "./writer.js";

/** The only characters whose composed form is ASCII, and those forms. */
const INTO_ASCII = ["\u212a\u037e\u1fef", "K;`"] as const;

/** If the text is only to be compared with ASCII, most of NFC can be spared. */
export function tidySql(sql: SqlWriter, text: string, isForAscii: boolean): string {
  const { dialect } = sql;
  const [from, to] = isForAscii ? INTO_ASCII : ["", ""];
  const composed = isForAscii ? text : (dialect.compose?.(text) ?? composeInSpark(sql, text));
  const spaced = `translate(${composed}, ${sql.text(`\u00a0\u202f${from}`)}, '  ${to}')`;
  return dialect.trim(dialect.withoutNul(spaced), sql.text(WHITE_SPACE));
}

/** Spark has no NFC. This joins each character to the one before it, as `tidyColumn` does. */
function composeInSpark(sql: SqlWriter, text: string): string {
  const table = replacements();
  const [keys, values] = [table.keys(), table.values()].map(
    (side) => `split(${sql.dialect.escaped([...side].join(" "))}, ' ')`,
  );
  const [before, next] = [sql.variable(), sql.variable()];
  const last = `right(${before}, 1)`;
  const replaced = sql.map(`array(concat(${last}, ${next}), ${next})`, (characters) =>
    sql.dialect.at(values, sql.indexOf(keys, characters)),
  );
  const append = sql.bind(replaced, (found) => {
    const joined = `coalesce(${hangulSyllable(last, next)}, ${found}[0])`;
    const apart = `concat(${before}, coalesce(${found}[1], ${next}))`;
    return `coalesce(concat(left(${before}, length(${before}) - 1), ${joined}), ${apart})`;
  });
  const mayChange = (some: string): string => `rlike(${some}, ${sql.text(MAY_CHANGE)})`;
  const matchesOf = (some: string, pattern: string): string =>
    `regexp_extract_all(${some}, ${sql.text(pattern)}, 0)`;
  return sql.bind(text, (whole) => {
    const letters = sql.map(matchesOf(whole, `(?s).[${JOINING}]*`), (letter) => {
      const composed = `aggregate(${matchesOf(letter, "(?s).")}, '', (${before}, ${next}) -> ${append})`;
      return when(mayChange(letter), composed, letter);
    });
    return when(mayChange(whole), `array_join(${letters}, '')`, whole);
  });
}

function hangulSyllable(last: string, next: string): string {
  const { first, leads, vowels, tails } = HANGUL;
  const [lead, syllable] = [HANGUL.lead, first].map((from) => `(ascii(${last}) - ${from})`);
  const [vowel, tail] = [HANGUL.vowel, HANGUL.tail].map((from) => `(ascii(${next}) - ${from})`);
  const takesVowel = `${lead} BETWEEN 0 AND ${leads - 1} AND ${vowel} BETWEEN 0 AND ${vowels - 1}`;
  const isOpen = `${syllable} BETWEEN 0 AND ${HANGUL.last - first} AND ${syllable} % ${tails} = 0`;
  const withTail = when(
    `${isOpen} AND ${tail} BETWEEN 1 AND ${tails - 1}`,
    `${syllable} + ${tail}`,
  );
  const index = when(takesVowel, `(${lead} * ${vowels} + ${vowel}) * ${tails}`, withTail);
  return `decode(unhex(hex(${index} + ${first})), 'UTF-16BE')`;
}
