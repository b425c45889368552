/** What `trim` takes off, spelt out for Spark. */
export const WHITE_SPACE =
  " \t\n\v\f\r\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";

/** One spelling for text that looks the same: no padding, plain spaces, composed accents. */
export function tidyText(text: string): string {
  if (!/[^ -~]/.test(text)) return text.trim();
  return text
    .normalize("NFC")
    .replace(/[\u00a0\u202f]/g, " ")
    .replaceAll("\0", "")
    .trim();
}
