import { tidyText } from "../../common/tidy-text.js";
import type { Feature } from "./feature.js";

export interface MissingValues {
  readonly missingValues?: readonly string[];
}

/** A number as programs write it. Java and JavaScript read this alike. */
export const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;

/** The text in its tidy spelling, or null if it is blank or stands for no value. */
export function presentText(written: string, { missingValues }: MissingValues): string | null {
  const text = tidyText(written);
  return text === "" || missingValues?.includes(text) ? null : text;
}

/** The spellings of a missing value that are numbers, such as -999. */
export function missingCodes({ missingValues = [] }: MissingValues): number[] {
  return missingValues.filter((text) => NUMERAL.test(text)).map(Number);
}

/** What counts as missing in these features, in words that follow "is". */
export function missingForms(features: readonly Feature[], zerosAreMissing: boolean): string {
  const holdsText = features.some(({ kind }) => kind === "category" || kind === "text");
  const codes = features.flatMap((feature) =>
    feature.kind === "vector" ? [] : missingCodes(feature),
  );
  const others = [
    ...(holdsText ? ["blank"] : []),
    ...codes.map(String),
    ...(zerosAreMissing
      ? ["in a row with no direction: all zeros, or text with no known term"]
      : []),
  ];
  return ["null, NaN or infinite", ...others].join(", or ");
}
