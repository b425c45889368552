import { quote } from "../../common/wording.js";
import { SIGNS } from "../cells/numbers.js";

const SIGN = new RegExp(SIGNS, "u");
/** Other ways to write one unit. */
const SAME_AS: Partial<Record<string, string>> = {
  USD: "$",
  US$: "$",
  EUR: "€",
  GBP: "£",
  "kr.": "kr",
};

/** The currency or percent sign that a number is written with, in one spelling for each unit. */
export function unitOf(text: string): string | undefined {
  const sign = SIGN.exec(text.replace("％", "%"))?.[0].normalize("NFKC");
  return sign && (SAME_AS[sign] ?? sign);
}

export function mixedUnitsWarning(name: string, [first, second]: Iterable<string>): string {
  return `Column ${quote(name)} mixes units, which are not converted: ${first} and ${second}`;
}
