import { WHITE_SPACE } from "./cell-text.js";

export type DecimalMark = "point" | "comma";

const SCIENTIFIC = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** Longer text is not tried as a number, which bounds the work of the patterns below. */
const LONGEST_NUMBER = 400;

// The exported patterns also run in Spark, so they keep to what Java knows.
/** Currency and percent signs. */
export const SIGNS = String.raw`(?:US|CA|AU|NZ|HK|[ACRS])?\p{Sc}|%|USD|EUR|GBP|CHF|kr\.?|zł|Kč`;
/** A number with one such sign before or after it. Its four groups are the rest. */
export const WITH_SIGN = `^(?:([(+-]?) ?(?:${SIGNS}) ?(.*)|(.*?) ?(?:${SIGNS})([)-]?))$`;
/** A minus before or after, or brackets. Its three groups are what lies inside. */
export const NEGATIVE = String.raw`^(?:- ?(.*)|\((.*)\)|(.*)-)$`;

const ASCII = Array.from({ length: 94 }, (_, at) => String.fromCharCode(0x21 + at)).join("");
/** Each character of `from` stands for the one at its place in `to`: full-width forms, dashes and spaces. */
export const LOOK_ALIKES = {
  from: `${ASCII.replace(/./g, (plain) => String.fromCharCode(plain.charCodeAt(0) + 0xfee0))}−–${WHITE_SPACE}`,
  to: `${ASCII}--${" ".repeat(WHITE_SPACE.length)}`,
};

/** A number without sign: thousands in threes (or India's twos), decimals, an exponent. */
export function magnitudePattern(mark: DecimalMark): string {
  const [decimal, group] = mark === "point" ? ["\\.", ","] : [",", "\\."];
  const whole = String.raw`[1-9]\d{0,2}(?:[${group} '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|\d+`;
  return String.raw`(?:(?:${whole})(?:${decimal}\d*)?|${decimal}\d+)(?:[eE][+-]?\d+)?`;
}

const HAS_SIGN = new RegExp(WITH_SIGN, "u");
const IS_NEGATIVE = new RegExp(NEGATIVE);
const MAGNITUDE = {
  point: new RegExp(`^${magnitudePattern("point")}$`),
  comma: new RegExp(`^${magnitudePattern("comma")}$`),
};

/** Reads a number as programs write it, such as `-12.5` or `1e-3`. Anything else gives NaN. */
export function parsePlainNumber(text: string): number {
  return SCIENTIFIC.test(text) ? finite(Number(text)) : NaN;
}

/** Reads a number as people write it, such as `($1,200.50)` or `12,5 %`. Otherwise gives NaN. */
export function parseNumber(text: string, mark: DecimalMark): number {
  const plain = parsePlainNumber(mark === "point" ? text : swapMarks(text));
  if (!Number.isNaN(plain) || text.length > LONGEST_NUMBER || !/[\d０-９]/.test(text)) return plain;

  const bare = text
    .replace(/[^ -~]/g, (other) => LOOK_ALIKES.to.charAt(LOOK_ALIKES.from.indexOf(other)) || other)
    .replace(/ {2,}/g, " ")
    .trim()
    .replace(HAS_SIGN, "$1$2$3$4");
  const negative = IS_NEGATIVE.exec(bare);
  const magnitude = negative ? negative.slice(1).join("") : bare.replace(/^\+/, "");
  if (!MAGNITUDE[mark].test(magnitude)) return NaN;
  const digits = mark === "point" ? magnitude : swapMarks(magnitude);
  return finite(Number(digits.replace(/[, '’]/g, ""))) * (negative ? -1 : 1);
}

function swapMarks(text: string): string {
  if (!text.includes(".")) return text.replace(",", ".");
  return text.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
}

function finite(value: number): number {
  return Number.isFinite(value) ? value : NaN;
}
