// A sheet stores dates, times and codes as numbers. Only a cell's format tells what they are.
import type { RawCell } from "../../table.js";
import type { SourceFile } from "../../files/source-file.js";
import { readElements } from "./parts.js";

/** A number stands for the count of digits that a code such as `00501` is padded to. */
export type NumberStyle = "plain" | "date" | "duration" | "percent" | number;

const DAY_SECONDS = 86_400;
/** The built-in formats of dates and times, the East Asian and Thai ones too (ECMA-376, 18.8.30). */
const DATE_FORMAT_ID = /^(1[4-9]|2[0-27-9]|3[0-6]|4[57]|5[0-8]|7[1-9]|8[01])$/;
const OTHER_FORMATS = { 9: "0%", 10: "0.00%", 46: "[h]:mm:ss" };

/** By style number. */
export async function readNumberStyles(file: SourceFile, part: string): Promise<NumberStyle[]> {
  const codes = new Map<string, string>(Object.entries(OTHER_FORMATS));
  const ids = await readElements(file, part, ["numFmt", "cellXfs"], ({ attributes, children }) => {
    const { numFmtId = "", formatCode } = attributes;
    if (formatCode !== undefined) codes.set(numFmtId, formatCode);
    return children.map((style) => style.attributes.numFmtId ?? "");
  });
  return ids.flat().map((id) => styleOf(codes.get(id) ?? (DATE_FORMAT_ID.test(id) ? "d" : "0")));
}

function styleOf(code: string): NumberStyle {
  if (/^0{2,20}$/.test(code)) return code.length;
  if (/\[(h+|m+|s+)\]/i.test(code)) return "duration";
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard/gi, "");
  if (symbols.includes("%")) return "percent";
  // A format with places for digits, such as `0.0 m`, shows an amount with its unit.
  const isAmount = /[0#]/.test(symbols.replace(/s[.,]0+/i, "s"));
  return /[dmyhs]/i.test(symbols) && !isAmount ? "date" : "plain";
}

/** The value as its cell shows it, and so as the sheet would be saved in CSV. */
export function styledValue(
  value: number,
  style: NumberStyle = "plain",
  from1904 = false,
): RawCell {
  // Multiplying by 100 would make 7.000000000000001 of 0.07.
  if (style === "percent") return Number((value * 100).toPrecision(15));
  if (style === "plain" || value < 0) return value;
  if (typeof style === "number") {
    return Number.isSafeInteger(value) ? String(value).padStart(style, "0") : value;
  }
  // Excel counts a 29 February 1900 that never was.
  const epoch = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, value < 60 ? 31 : 30);
  const seconds = Math.round(value * DAY_SECONDS);
  const time = new Date(epoch + seconds * 1000);
  if (Number.isNaN(time.getTime())) return value;
  const [day, clock] = time.toISOString().split(/[T.]/);
  if (style === "duration" || value < 1) {
    return String(Math.floor(seconds / 3600)).padStart(2, "0") + clock.slice(2);
  }
  return clock === "00:00:00" ? day : `${day} ${clock}`;
}
