import { InputError } from "../../../common/input-error.js";
import { quote } from "../../../common/wording.js";
import { commonest, isTyped } from "../../grid/cell-shape.js";
import { LIMITS } from "../../limits.js";
import { type Dialect, cellText, isBlank, type RawRow, type ReadContext } from "../../table.js";
import { NO_DELIMITER, RecordParser } from "./record-parser.js";

const single = (delimiter: string): Dialect => ({ delimiter, runs: false });
const SPACES: Dialect = { delimiter: " ", runs: true };

/** In order of preference. Commas come late, because they are also common inside cells. */
const CANDIDATES = [single("\t"), { delimiter: "\t", runs: true }].concat(
  [";", "|", ",", "\x01", "\x1f"].map(single),
);

const NAMED = new Map(
  Object.entries({ tab: "\t", "\\t": "\t", space: " ", comma: ",", semicolon: ";" }),
);

/** Rows and cells whose content is looked at. */
const JUDGED = 40;

/** How well a dialect explains the sample. */
interface Fit {
  readonly dialect: Dialect;
  readonly records: readonly RawRow[];
  readonly width: number;
  /** The share of rows that have that width. */
  readonly regular: number;
  /** The share of cells that are numbers, dates or booleans. */
  readonly typed: number;
}

function namedDialect(name: string): Dialect {
  const delimiter = NAMED.get(name.toLowerCase()) ?? name;
  if (name.toLowerCase() === "none") return NO_DELIMITER;
  if (/^[^"\r\n]$/u.test(delimiter)) return { delimiter, runs: delimiter === " " };
  throw new InputError(`delimiter must be one character, tab, space or none, got ${quote(name)}`);
}

/** Finds the separator from a file's first lines. */
export function sniffDialect(
  lines: readonly string[],
  label: string,
  context: ReadContext,
): Dialect {
  const named = context.options.delimiter ?? declaredDelimiter(lines);
  if (named !== undefined) return namedDialect(named);

  const fits = CANDIDATES.filter(({ delimiter }) => lines.some((line) => line.includes(delimiter)))
    .map((dialect) => fitOf(dialect, lines))
    .filter((fit) => fit.width > 1 && (fit.regular >= 0.6 || fit.typed > 0.5));
  const best = fits.toSorted((a, b) => score(b) - score(a)).at(0);
  if (best?.dialect.delimiter === "," && isOneDecimalColumn(best)) {
    context.warnings.add(
      `${label} has one name above numbers with a comma, and was read as one column. ` +
        `--delimiter , reads two`,
    );
    return NO_DELIMITER;
  }
  const spaces = fitOf(SPACES, lines);
  return spacesWin(spaces, best) ? SPACES : (best?.dialect ?? NO_DELIMITER);
}

/** Excel takes the separator from a first line such as `sep=;`. */
export function declaredDelimiter(lines: readonly string[]): string | undefined {
  return /^"?sep=(.)"?\s*$/i.exec(lines.at(0) ?? "")?.[1];
}

function fitOf(dialect: Dialect, lines: readonly string[]): Fit {
  const records = parseSample(dialect, lines).filter(({ cells }) => !cells.every(isBlank));
  // Titles come first, so the later rows speak for the table.
  const body = records.slice(Math.floor(records.length / 3));
  const width = commonest(body.map(({ cells }) => cells.length));
  const cells = body.slice(0, JUDGED).flatMap((record) => record.cells.slice(0, JUDGED));
  const filled = cells.filter((cell) => !isBlank(cell));
  return {
    dialect,
    records,
    width,
    regular: body.filter((record) => record.cells.length === width).length / body.length,
    typed: filled.filter(isTyped).length / filled.length,
  };
}

/** Under the wrong dialect quotes may not pair up, which ends the sample early. */
function parseSample(dialect: Dialect, lines: readonly string[]): RawRow[] {
  const parser = new RecordParser(dialect, "the sample");
  const records: RawRow[] = [];
  try {
    for (const line of lines) {
      records.push(...parser.parse([line]));
      if ((records.at(-1)?.cells.length ?? 0) > LIMITS.columns) break;
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return records;
}

/** Regular rows count most, then a first row of the same width, then cells that make sense. */
function score({ records, width, regular, typed, dialect }: Fit): number {
  const firstFits = Number(records[0].cells.length === width);
  // Runs hide empty cells, so they must be more regular than single tabs to win.
  return regular + (dialect.runs ? 0 : 0.001) + firstFits / 4 + typed / 2;
}

/** Text is full of spaces, so they separate only where nothing else explains the lines as well. */
function spacesWin(spaces: Fit, best: Fit | undefined): boolean {
  if (spaces.width < 2) return false;
  if (best) {
    const moreRegular = spaces.regular > best.regular && spaces.typed >= best.typed;
    return (
      spaces.typed > 0.5 &&
      (moreRegular || (spaces.regular >= 0.9 && spaces.typed > best.typed + 0.2))
    );
  }
  const firstFits = spaces.records[0].cells.length === spaces.width;
  return spaces.typed > 0.5 || (spaces.regular >= 0.9 && (firstFits || spaces.typed >= 0.25));
}

function isOneDecimalColumn({ records: [first, ...rest] }: Fit): boolean {
  const isDecimal = ({ cells }: RawRow): boolean =>
    /^\s*-?[\d.]+(,\d+)?\s*$/.test(cells.map(cellText).join(","));
  const numbers = rest.filter(isDecimal).length;
  const rowNames = rest.every(({ cells }, index) => cells[0] === String(index + 1));
  return (
    first.cells.length === 1 && !isTyped(first.cells[0]) && numbers > 0.8 * rest.length && !rowNames
  );
}
