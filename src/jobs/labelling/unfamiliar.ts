import { counted, firstWarnings, quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import type { CellValue, ColumnValues } from "../../input/types.js";
import type { Seen } from "../../ml/features/seen.js";
import type { UnfamiliarValues } from "../../report/summary.js";
import type { MatchedModel } from "./labelling.js";

interface Watched {
  readonly seen: Seen;
  /** The feature's place in the model, and its name in the input. */
  readonly position: number;
  readonly column: string;
  readonly isVector: boolean;
  readonly isUnfamiliar: (value: CellValue) => boolean;
  rows: number;
  example?: CellValue;
}

/** Counts the categories that a model never saw, and the numbers far outside its fitted range. */
export class UnfamiliarTally {
  readonly #watched: readonly Watched[];

  constructor({ model, columns }: MatchedModel) {
    const positions = new Map(model.features.map(({ name }, position) => [name, position]));
    // The files of earlier releases do not say what their fit saw.
    this.#watched = model.seen.flatMap((seen) => {
      const position = positions.get(seen.name);
      if (position === undefined) return [];
      const { name: column, kind } = columns.used[position];
      const isVector = kind === "vector";
      return { seen, position, column, isVector, isUnfamiliar: testFor(seen), rows: 0 };
    });
  }

  /** `features` has a column for each of the model's. */
  add(features: readonly ColumnValues[]): void {
    for (const watched of this.#watched) {
      const values = features[watched.position];
      for (let row = 0; row < values.length; row++) {
        if (watched.isUnfamiliar(values[row]) && watched.rows++ === 0)
          watched.example = values[row];
      }
    }
  }

  /** The same for rows that only Spark can read, in one scan. */
  async addFrame(frame: DataFrame, options: ActionOptions): Promise<void> {
    if (this.#watched.length === 0) return;
    const cells = this.#watched.map((watched) => unfamiliarCell(watched));
    const found = await frame
      .select(F.posexplode(F.array(...cells)))
      .where((c) => c.col.isNotNull())
      .groupBy("pos")
      .agg({ rows: F.count("*"), example: F.min("col") })
      .collect(options);
    for (const { pos, rows, example } of found) {
      const watched = this.#watched[pos];
      watched.rows += Number(rows);
      watched.example = "range" in watched.seen ? Number(example) : String(example);
    }
  }

  get counts(): UnfamiliarValues[] {
    return this.#found().map(({ column, seen, rows }) => {
      return { column, kind: "range" in seen ? "outOfRange" : "unseen", rows };
    });
  }

  get warnings(): string[] {
    return firstWarnings(this.#found().map(warningOf));
  }

  #found(): Watched[] {
    return this.#watched.filter(({ rows }) => rows > 0);
  }
}

function testFor(seen: Seen): Watched["isUnfamiliar"] {
  if ("values" in seen) {
    const known = new Set(seen.values.map(String));
    return (value) => value !== null && !Number.isNaN(value) && !known.has(String(value));
  }
  const [low, high] = seen.near;
  const isFar = (value: unknown): boolean =>
    typeof value === "number" && (value < low || value > high);
  return (value) => (Array.isArray(value) ? value.some(isFar) : isFar(value));
}

/** The value as text if it is unfamiliar, and else null. */
function unfamiliarCell({ seen, column, isVector }: Watched): Column {
  const cell: Column = named(column);
  if ("values" in seen) {
    const areNumbers = typeof seen.values[0] === "number";
    const isKnown = areNumbers
      ? cell.cast(T.double).isin(...seen.values.map(Number))
      : cell.cast(T.string).isin(...seen.values.map(String));
    return F.when(isKnown.not(), cell.cast(T.string));
  }
  const [low, high] = seen.near;
  const isFar = (value: Column): Column => value.lt(low).or(value.gt(high));
  if (isVector) return F.call("get", F.filter(cell, isFar), F.lit(0)).cast(T.string);
  return F.when(isFar(cell.cast(T.double)), cell.cast(T.string));
}

function warningOf({ seen, column, isVector, rows, example }: Watched): string {
  const found = `Column ${quote(column)} has ${counted(rows, "row")} with`;
  if ("values" in seen) {
    const shown = String(example);
    const twin = seen.values
      .map(String)
      .find((value) => value.toLowerCase() === shown.toLowerCase());
    const hint = twin === undefined ? "" : `. The model knows ${quote(twin)}`;
    return `${found} a category that the model never saw, such as ${quote(shown)}${hint}`;
  }
  const [least, greatest] = seen.range.map((end) => Number(end.toPrecision(6)));
  const sample = isVector ? "" : `, such as ${String(example)}`;
  return `${found} a value far outside the fitted range of ${least} to ${greatest}${sample}. Check the unit`;
}
