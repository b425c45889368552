// A sheet stores dates, times and codes as numbers. Only a cell's format tells what they are.
import type { RawCell } from "../../table.js";
import type { Package } from "./package.js";

/** A number stands for the count of digits that a code such as `00501` is padded to. */
export type NumberStyle = "date" | "duration" | "percent" | number;

const DAY_SECONDS = 86_400;
/** Built-in formats for dates and times, the East Asian and Thai ones too (ECMA-376, 18.8.30). */
const DATE_FORMAT_IDS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
const DURATION_FORMAT_ID = 46;
const PERCENT_FORMAT_IDS = [9, 10];

export async function readNumberStyles(
  parts: Package,
  part: string,
): Promise<(NumberStyle | undefined)[]> {
  const custom = new Map<number, NumberStyle | undefined>();
  const styles: (NumberStyle | undefined)[] = [];
  let inCellStyles = false;
  await parts.read(part, {
    open(tag, { numFmtId, formatCode = "" }) {
      const id = Number(numFmtId);
      if (tag === "numFmt") custom.set(id, customStyle(formatCode));
      if (tag === "cellXfs") inCellStyles = true;
      if (tag === "xf" && inCellStyles)
        styles.push(custom.has(id) ? custom.get(id) : builtInStyle(id));
    },
    close(tag) {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return styles;
}

function builtInStyle(id: number): NumberStyle | undefined {
  if (id === DURATION_FORMAT_ID) return "duration";
  if (PERCENT_FORMAT_IDS.includes(id)) return "percent";
  return DATE_FORMAT_IDS.some(([first, last]) => id >= first && id <= last) ? "date" : undefined;
}

function customStyle(code: string): NumberStyle | undefined {
  if (/^0{2,20}$/.test(code)) return code.length;
  if (/\[(h+|m+|s+)\]/i.test(code)) return "duration";
  const symbols = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard/gi, "");
  if (symbols.includes("%")) return "percent";
  // A format with places for digits, such as `0.0 m`, shows an amount with its unit.
  return /[dmyhs]/i.test(symbols) && !/[0#]/.test(symbols.replace(/s[.,]0+/i, "s"))
    ? "date"
    : undefined;
}

/** The value as its cell shows it, and so as the sheet would be saved in CSV. */
export function styledValue(
  value: number,
  style: NumberStyle | undefined,
  from1904: boolean,
): RawCell {
  // Multiplying by 100 would make 7.000000000000001 of 0.07.
  if (style === "percent") return Number((value * 100).toPrecision(15));
  if (style === undefined || value < 0) return value;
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
