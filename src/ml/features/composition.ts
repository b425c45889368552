// What it takes to compose text (NFC) on Spark, which has no function for it.

/** What can join the character before it: a combining mark, or a Hangul vowel or final consonant. */
export const JOINING = String.raw`\p{M}\u1161-\u1175\u11a8-\u11c2`;
/** Ranges that hold the characters which NFC replaces by themselves, such as the ångström sign. */
const REPLACED = String.raw`\u0374\u037e\u0387\u0958-\u095f\u09dc-\u09df\u0a33-\u0a5e\u0b5c\u0b5d\u0f43-\u0f69\u1f71-\u2001\u2126-\u212b\u2329\u232a\u2adc\uf900-\ufb4e`;
export const MAY_CHANGE = `[${JOINING}${REPLACED}]`;

/** Hangul syllables are composed by arithmetic (The Unicode Standard, section 3.12). */
export const HANGUL = {
  first: 0xac00,
  last: 0xd7a3,
  lead: 0x1100,
  vowel: 0x1161,
  tail: 0x11a7,
  leads: 19,
  vowels: 21,
  tails: 28,
};

/** What NFC makes of each character, or pair of them, that it changes. */
export function replacements(): Map<string, string> {
  const found = new Map<string, string>();
  for (let code = 0xc0; code < 0xfb50; code++) {
    if (code >= HANGUL.first && code < 0xf900) continue;
    const character = String.fromCharCode(code);
    const [composed, parts] = [character.normalize("NFC"), Array.from(character.normalize("NFD"))];
    if (composed !== character) found.set(character, composed);
    // Any of a letter's marks may be the one that comes last.
    for (let at = 1; at < parts.length; at++) {
      const pair = parts.toSpliced(at, 1).join("").normalize("NFC") + parts[at];
      if (pair.normalize("NFC") === character) found.set(pair, character);
    }
  }
  return found;
}
