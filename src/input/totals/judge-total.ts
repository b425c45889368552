import { cellText, isBlank, type RawCell } from "../table.js";

/** What spreadsheets and people call a sum, as a word of its own in a cell. */
const WORDS = [
  String.raw`(sub|sous|grand)?-?tota(l|ls|le|les|li|al|ux|lt)|sum(me|ma|a)?|som(me|ma|a)?`,
  String.raw`gesamt\p{L}*|insgesamt|(teil|zwischen)?(ergebnis|summe)|(sub|eind)totaal|i alt`,
  String.raw`razem|ogółem|celkem|spolu|összesen|yhteensä|toplam|jumlah|tổng|σύνολο`,
  String.raw`итого?|всего|разом|المجموع|الإجمالي|סה"כ|कुल`,
];
const LABEL = new RegExp(
  String.raw`(?<![\p{L}\p{N}])(${WORDS.join("|")})(?![\p{L}\p{N}])|[合小总總汇集][计計总]|[합소총]계|รวม`,
  "iu",
);

const AVERAGE =
  /^\s*(average|avg|mean|overall|durchschnitt|mittelwert|moyenne|promedio|media|平均)\W*$/i;

/** A total of rounded figures may differ from their sum by this share, and an average by the other. */
export const ROUNDING = { sum: 1e-3, mean: 1e-2 };

/** What some rows add up to in one column. */
export interface Sum {
  readonly sum: number;
  /** Of the values without their signs. */
  readonly size: number;
  readonly values: number;
  readonly nonZero: number;
  /** The most that adding doubles can have put `sum` off by. */
  readonly error: number;
}

/** A row that may be the total of some others, and `neighbour`, the cells of a row that is data. */
interface Candidate extends Record<"cells" | "neighbour", readonly RawCell[]> {
  /** In the columns that are added up, with NaN for none. */
  readonly numbers: readonly number[];
}

/** How a row compares with the sums. */
export interface TotalEvidence {
  /** Columns in which it is the sum, the average, far above the average, and none of these. */
  readonly sums: number;
  readonly means: number;
  readonly large: number;
  readonly misses: number;
  /** The significant digits of the sums. The more there are, the less likely chance is. */
  readonly digits: number;
  /** How many values other than 0 went into the longest of the sums. */
  readonly terms: number;
  readonly isLabelled: boolean;
  readonly isCalledAverage: boolean;
  /** It lacks a cell that data has, such as a name. */
  readonly hasBlank: boolean;
}

export function compareWithSums(
  { numbers, cells, neighbour }: Candidate,
  totals: readonly Sum[],
): TotalEvidence {
  const found = { sums: 0, means: 0, large: 0, misses: 0, digits: 0, terms: 0 };
  totals.forEach(({ sum, size, values, nonZero, error }, column) => {
    const value = numbers[column];
    if (Number.isNaN(value) || (value === 0 && Math.abs(sum) <= error)) return;
    const gap = Math.abs(value - sum);
    // Where values of both signs cancel, their sum is no larger than they are, and is met by chance.
    const grows = Math.abs(sum) > 0.9 * size;
    const isRounded = grows && nonZero > 2 && gap <= ROUNDING.sum * Math.abs(sum);
    if (gap <= error || isRounded) {
      const digits = Math.min(gap <= error ? 6 : 2, significantDigits(value));
      found.sums++;
      found.digits += digits;
      found.terms = Math.max(found.terms, grows || digits > 3 ? nonZero : 1);
    } else if (Math.abs(value * values - sum) <= ROUNDING.mean * Math.abs(sum) && values > 1) {
      found.means++;
    } else {
      found.misses++;
      if (values > 2 && Math.abs(value) > size / 2 && Math.abs(value) * values > 2 * size)
        found.large++;
    }
  });
  const label = cells.map(cellText).find((text) => text.length <= 80 && LABEL.test(text));
  return {
    ...found,
    // In a column of kinds, "total" may be a kind like any other.
    isLabelled: label !== undefined && !neighbour.map(cellText).includes(label),
    isCalledAverage: cells.some((cell) => AVERAGE.test(cellText(cell))),
    hasBlank: neighbour.some((cell, at) => !isBlank(cell) && isBlank(cells[at])),
  };
}

function significantDigits(value: number): number {
  return value.toExponential(9).replace(/[-.]|0*e.*/g, "").length;
}

/** Whether the figures read as a total at all. A sum in one column, beside other values, does not. */
function addsUp({ sums, means, misses, isLabelled, hasBlank }: TotalEvidence): boolean {
  if (sums === 0 || isLabelled) return sums > 0;
  if (sums === 1) return misses === 0 && (means === 0 || hasBlank);
  return misses < sums + Number(hasBlank);
}

/** True for a row that is a total wherever it stands. */
export function isSureTotal(evidence: TotalEvidence): boolean {
  const { sums, misses, digits, terms, isLabelled, hasBlank } = evidence;
  if (!addsUp(evidence)) return false;
  if (isLabelled)
    return misses === 0 || (terms > 1 && (sums > misses || digits >= 3 || terms >= 4));
  if (sums === 1) return hasBlank && terms >= 4 && digits >= 3;
  return digits >= 4 && terms >= (hasBlank ? 2 : 4);
}

/** True for a row that is a total if others like it divide the whole table among them. */
export function isLikelyTotal(evidence: TotalEvidence): boolean {
  return addsUp(evidence) && (evidence.digits >= 2 || evidence.terms >= 4);
}

/** True for a row that is a total if it is the table's first or last, where chance has one try. */
export function isEdgeTotal(evidence: TotalEvidence): boolean {
  const { sums, means, large, misses, digits, terms, isLabelled, hasBlank } = evidence;
  if (isSureTotal(evidence)) return true;
  if (evidence.isCalledAverage && misses === 0 && means + Number(hasBlank) > 1) return true;
  // Its rows may have been edited or filtered since it was worked out.
  if (isLabelled)
    return sums + large > 0 || (means > 0 && means >= misses) || (hasBlank && misses > 0);
  if (!addsUp(evidence)) return false;
  return (
    terms >= 4 || (hasBlank ? terms >= 2 && digits >= 2 : terms === 3 && sums > 1 && digits >= 3)
  );
}
