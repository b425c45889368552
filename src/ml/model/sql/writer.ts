import { range } from "../../numeric/arrays.js";
import { literal, type Dialect } from "./dialects.js";

/** Up to this many terms are written out, which runs faster. More become a loop, which is shorter. */
const WRITTEN_OUT = 32;

/** One place in a row: its index, and what a list of constants has there. */
export interface Place {
  readonly index: string;
  readonly of: (constants: readonly number[]) => string;
}

/** Writes one expression in a dialect, and names its variables so that they hide no column. */
export class SqlWriter {
  readonly #prefix: string;
  #variables = 0;

  constructor(
    readonly dialect: Dialect,
    columns: readonly string[],
  ) {
    let prefix = "v_";
    while (columns.some((name) => name.toLowerCase().startsWith(prefix))) prefix += "_";
    this.#prefix = prefix;
  }

  text(text: string): string {
    return literal(this.dialect, text);
  }

  texts(texts: readonly string[]): string {
    return this.dialect.array(texts.map((text) => this.text(text)));
  }

  /** With an exponent, a number is a double and not a decimal. */
  number(value: number): string {
    const digits = String(value);
    return digits.includes("e") ? digits : `${digits}e0`;
  }

  cast(value: string, type: keyof Dialect["types"]): string {
    return `CAST(${value} AS ${this.dialect.types[type]})`;
  }

  /** `value` is named twice. NaN sorts above every number in all three engines. */
  finiteOrNull(value: string): string {
    return when(`abs(${value}) <= ${this.number(Number.MAX_VALUE)}`, value);
  }

  /** Counts from 0, and is -1 for an item that is not there. */
  indexOf(array: string, item: string): string {
    return `coalesce(${this.dialect.position(array, item)}, 0) - 1`;
  }

  bind(value: string, body: (bound: string) => string): string {
    const name = this.variable();
    return this.dialect.bind(value, name, body(name));
  }

  map(array: string, body: (item: string) => string): string {
    const name = this.variable();
    return this.dialect.map(array, name, body(name));
  }

  sum(array: string): string {
    return this.dialect.sum(array, this.variable());
  }

  least(array: string): string {
    return this.dialect.least(array, this.variable());
  }

  /** An array with an item for each of a row's places from `start` up to `end`. */
  list(start: number, end: number, item: (place: Place) => string): string {
    if (end - start <= WRITTEN_OUT) return this.dialect.array(this.#each(start, end, item));
    return this.map(this.dialect.range(end - start), (step) => {
      const index = start === 0 ? step : `${step} + ${start}`;
      return item({ index, of: (values) => this.dialect.at(this.dialect.numbers(values), index) });
    });
  }

  /** The sum, in order, of terms for runs of places. */
  total(...runs: readonly [start: number, end: number, term: (place: Place) => string][]): string {
    const filled = runs.filter(([start, end]) => start < end);
    if (filled.every(([start, end]) => end - start <= WRITTEN_OUT)) {
      return filled.flatMap((run) => this.#each(...run)).join(" + ");
    }
    return this.sum(this.concat(filled.map((run) => this.list(...run))));
  }

  concat(arrays: readonly string[]): string {
    return arrays.length === 1 ? arrays[0] : this.dialect.concat(arrays);
  }

  variable(): string {
    return `${this.#prefix}${++this.#variables}`;
  }

  #each(start: number, end: number, item: (place: Place) => string): string[] {
    return range(end - start).map((step) =>
      item({ index: String(start + step), of: (values) => this.number(values[start + step]) }),
    );
  }
}

/** Null where the condition fails and there is no `otherwise`. */
export function when(condition: string, value: string, otherwise?: string): string {
  return `CASE WHEN ${condition} THEN ${value}${otherwise ? ` ELSE ${otherwise}` : ""} END`;
}
