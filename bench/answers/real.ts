// The public data sets, read and judged as a job would.
import { readdirSync } from "node:fs";
import { inspectInput } from "../../src/input/index.js";
import { valueAt } from "../../src/input/profile/convert.js";
import type { CellValue } from "../../src/input/types.js";
import { chooseColumns } from "../../src/jobs/training/columns.js";
import { range } from "../../src/ml/numeric/arrays.js";
import { sharedData } from "../support/bench.js";
import type { Cell, Table } from "./draws.js";

/** A file, and the columns that hold its accepted partitions. */
export type RealSet = readonly [file: string, labels: RegExp];

const inFolder = (folder: string): string[] =>
  readdirSync(sharedData(folder))
    .sort()
    .map((name) => `${folder}/${name}`);

export function realFamilies(): Record<string, RealSet[]> {
  return {
    battery: inFolder("battery").map((file) => [file, /^label/]),
    tables: [
      ...inFolder("tables").map((file): RealSet => [file, /^(class|type|num)$/i]),
      ["penguins.csv", /^species$/],
      ["seeds_dataset.txt", /^c8$/],
      ["user_knowledge.csv", /^UNS$/],
      ["Wholesale customers data.csv", /^Channel$/],
    ],
    "real embeddings": [["stackoverflow-titles.parquet", /^(tag|label|truth)$/]],
  };
}

export async function readTable([file, labels]: RealSet): Promise<Table> {
  const input = await inspectInput(sharedData(file));
  const { local } = input;
  if (!local) throw new Error(`${file} is not a local file`);
  const all = local.columns.map(({ name }) => name);
  const ignore = all.filter((name) => labels.test(name));
  const columns = all.map((): CellValue[] => []);
  for await (const batch of local.batches()) {
    columns.forEach((cells, at) => {
      for (const row of range(batch.block.rowCount)) cells.push(valueAt(batch.values(at), row));
    });
  }
  await input.close();

  const cellsOf = (name: string): CellValue[] => columns[all.indexOf(name)];
  const features = chooseColumns(local.columns, { ignore }).used.flatMap(({ name, kind }) => {
    const cells = cellsOf(name);
    if (kind === "number") return { name, cells: cells.map((cell) => Number(cell ?? NaN)) };
    if (kind === "category") return { name, cells: withCommonestForNull(cells) };
    const vectors = cells as number[][];
    return vectors[0].map((_, at) => ({ name: `${name}${at}`, cells: vectors.map((v) => v[at]) }));
  });
  return {
    names: features.map(({ name }) => name),
    rows: range(local.rowCount).map((row): Cell[] => features.map(({ cells }) => cells[row])),
    truths: ignore.map((name) => {
      const texts = cellsOf(name).map((cell) => String(cell).toLowerCase().replace("_", " "));
      const known = [file.startsWith("battery") ? "0" : "", ...new Set(texts)];
      return texts.map((text) => known.indexOf(text));
    }),
  };
}

function withCommonestForNull(cells: readonly CellValue[]): string[] {
  const rowsOf = (value: CellValue): number => cells.filter((cell) => cell === value).length;
  const values = [...new Set(cells)].filter((cell) => cell !== null);
  const [commonest] = values.sort((left, right) => rowsOf(right) - rowsOf(left));
  return cells.map((cell) => String(cell ?? commonest));
}
