import { counted, firstWarnings, quote } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { named } from "../../dataframe/column/index.js";
import { F, T, type Column, type DataFrame } from "../../dataframe/index.js";
import type { CellValue, ColumnValues } from "../../input/types.js";
import { categoryCoder } from "../../ml/features/category-key.js";
import { encodeFeatures } from "../../ml/features/encode-plan.js";
import { RowLayout, UNSEEN, type Feature } from "../../ml/features/feature.js";
import { missingCodes } from "../../ml/features/missing-values.js";
import type { Seen } from "../../ml/features/seen.js";
import type { UnfamiliarValues } from "../../report/summary.js";
import type { MatchedModel } from "./labelling.js";

interface Watched {
  readonly seen: Seen;
  /** The feature's place in the model. */
  readonly position: number;
  /** Under its name in the input, and with every category that the model knows. */
  readonly feature: Feature;
  readonly isUnfamiliar: (value: CellValue) => boolean;
  rows: number;
  example?: CellValue;
}

/** Counts the categories that a model does not know, and the numbers far outside its fitted range. */
export class UnfamiliarTally {
  readonly #watched: readonly Watched[];

  constructor({ model, columns }: MatchedModel) {
    // The files of earlier releases do not say what their fit saw.
    const { features, seen: allSeen = [] } = model.definition;
    const positions = new Map(features.map(({ name }, position) => [name, position]));
    this.#watched = allSeen.flatMap((seen) => {
      const position = positions.get(seen.name);
      if (position === undefined) return [];
      const feature = { ...features[position], name: columns.used[position].name };
      if (feature.kind === "category" && "values" in seen) {
        feature.values = [...new Set([...seen.values, ...feature.values])];
      }
      return { seen, position, feature, isUnfamiliar: testFor(feature, seen), rows: 0 };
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
    const layout = new RowLayout(this.#watched.map(({ feature }) => feature));
    const { source, parts } = encodeFeatures(frame, (await frame.schema(options)).fields, layout);
    const encoded = new Map(layout.slots.map(({ feature }, at) => [feature, parts[at].column]));
    const cells = this.#watched.map((it) => unfamiliarCell(it, encoded.get(it.feature) as Column));
    const found = await source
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
    return this.#found().map(({ feature, seen, rows }) => {
      return { column: feature.name, kind: "range" in seen ? "outOfRange" : "unseen", rows };
    });
  }

  get warnings(): string[] {
    return firstWarnings(this.#found().map(warningOf));
  }

  #found(): Watched[] {
    return this.#watched.filter(({ rows }) => rows > 0);
  }
}

function testFor(feature: Feature, seen: Seen): Watched["isUnfamiliar"] {
  if (feature.kind === "category") {
    const codeOf = categoryCoder(feature);
    return (value) => typeof value !== "object" && codeOf(value) === UNSEEN;
  }
  const [low, high] = "near" in seen ? seen.near : [-Infinity, Infinity];
  const codes = feature.kind === "number" ? missingCodes(feature) : [];
  const isFar = (value: unknown): boolean =>
    typeof value === "number" && (value < low || value > high) && !codes.includes(value);
  return (value) => (Array.isArray(value) ? value.some(isFar) : isFar(value));
}

/** The value as text if it is unfamiliar, and else null. `encoded` is the feature's numbers. */
function unfamiliarCell({ seen, feature }: Watched, encoded: Column): Column {
  if ("values" in seen) return F.when(encoded.eq(UNSEEN), named(feature.name).cast(T.string));
  const [low, high] = seen.near;
  const isFar = (value: Column): Column => value.lt(low).or(value.gt(high));
  if (feature.kind !== "vector") return F.when(isFar(encoded), encoded.cast(T.string));
  return F.call("get", F.filter(encoded, isFar), F.lit(0)).cast(T.string);
}

function warningOf({ seen, feature, rows, example }: Watched): string {
  const found = `Column ${quote(feature.name)} has ${counted(rows, "row")} with`;
  if ("values" in seen) {
    const shown = String(example);
    const twin = seen.values
      .map(String)
      .find((value) => value.toLowerCase() === shown.toLowerCase());
    const hint = twin === undefined ? "" : `. The model knows ${quote(twin)}`;
    const rarely = seen.unlisted ? ", or saw in only a few rows" : "";
    return `${found} a category that the model never saw${rarely}, such as ${quote(shown)}${hint}`;
  }
  const [least, greatest] = seen.range.map((end) => Number(end.toPrecision(6)));
  const sample = feature.kind === "vector" ? "" : `, such as ${String(example)}`;
  return `${found} a value far outside the fitted range of ${least} to ${greatest}${sample}. Check the unit`;
}
