import Papa from "papaparse";
import { InputError } from "../../../common/input-error.js";
import { LIMITS } from "../../limits.js";
import type { Dialect, RawRow } from "../../table.js";

/** For a file of one column: a delimiter that text never holds. */
export const NO_DELIMITER: Dialect = { delimiter: "\uffff", runs: false };

// It may be open at the end, when the cell goes on in the next line.
const QUOTED_CELL = String.raw`"[^"]*(?:""[^"]*)*(?:"|$)`;

/**
 * Turns lines into records that know their line number. Lines without quotes are simply split.
 * Papa Parse reads the others, once they are rid of the padding and runs that it does not know.
 */
export class RecordParser {
  readonly #dialect: Dialect;
  readonly #label: string;
  readonly #run: RegExp;
  readonly #quotedOrRun: RegExp;
  readonly #paddedQuoted: RegExp;
  #line: number;
  /** A record whose quoted cell has not closed yet. */
  #open: { text: string; line: number } | undefined;

  constructor(dialect: Dialect, label: string, linesBefore = 0) {
    const { delimiter } = dialect;
    const literal = `\\u{${(delimiter.codePointAt(0) ?? 0).toString(16)}}`;
    this.#dialect = dialect;
    this.#label = label;
    this.#line = linesBefore;
    this.#run = delimiter === " " ? /[ \t]+/ : /\t+/;
    this.#quotedOrRun = new RegExp(`(${QUOTED_CELL})|${this.#run.source}`, "g");
    this.#paddedQuoted = new RegExp(`(^|${literal}) *(${QUOTED_CELL})`, "gu");
  }

  /** Takes the next lines, and returns the records that they complete. */
  parse(lines: readonly string[]): RawRow[] {
    return lines.flatMap((text) => this.parseLine(text, ++this.#line) ?? []);
  }

  /** Takes one line with its number, and returns the record that it completes, if any. */
  parseLine(text: string, line: number, lineEnd = "\n"): RawRow | undefined {
    const isPlain = !this.#open && !text.includes('"');
    const record = isPlain ? { cells: this.#split(text), line } : this.#parseQuoted(text, line);
    if (this.#open) this.#open.text += lineEnd;
    return record;
  }

  /** True while a quoted cell goes on in the next line. */
  get isOpen(): boolean {
    return this.#open !== undefined;
  }

  end(): void {
    if (this.#open) throw this.#unclosed(this.#open.line);
  }

  #split(text: string): string[] {
    return this.#dialect.runs ? text.trim().split(this.#run) : text.split(this.#dialect.delimiter);
  }

  #parseQuoted(text: string, line: number): RawRow | undefined {
    const record = this.#open ? { ...this.#open, text: this.#open.text + text } : { text, line };
    if (record.text.length > LIMITS.lineCharacters) throw this.#unclosed(record.line);
    this.#open = record;
    // Only a quote without a twin can close the cell. Parsing again on every line would be quadratic.
    if (record.line < line && !text.replaceAll('""', "").includes('"')) return undefined;

    const { data, errors } = this.#unquote(record.text);
    const malformed = errors.some(({ code }) => code === "InvalidQuotes");
    if (malformed && record.line < line) throw this.#unclosed(record.line);
    if (errors.length > 0 && !malformed) return undefined;
    this.#open = undefined;
    // In a cell such as `"Big" Jim`, the quotes are text.
    return { cells: malformed ? this.#split(text) : data[0], line: record.line };
  }

  #unquote(text: string): Papa.ParseResult<string[]> {
    const { delimiter, runs } = this.#dialect;
    let plain = text.replace(/(?<=") +$/, "");
    if (runs) {
      plain = plain.trim().replace(this.#quotedOrRun, (_, quoted?: string) => quoted ?? delimiter);
    } else if (plain.includes(' "')) {
      plain = plain.replace(this.#paddedQuoted, "$1$2");
    }
    // Quotes are escaped by doubling, or by a backslash as Spark and MySQL do.
    const parse = (escapeChar: string): Papa.ParseResult<string[]> =>
      Papa.parse<string[]>(plain, { delimiter, escapeChar, newline: "\n" });
    const result = parse('"');
    if (result.errors.length === 0 || !plain.includes('\\"')) return result;
    const other = parse("\\");
    return other.errors.length === 0 ? other : result;
  }

  #unclosed(line: number): InputError {
    return new InputError(`The quote that opens on line ${line} of ${this.#label} is never closed`);
  }
}
