import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { inspectInput, type InspectOptions } from "../../src/input/index.js";
import { valueAt } from "../../src/input/profile/convert.js";
import { cellText } from "../../src/input/table.js";

export function write(path: string, content: string | Uint8Array): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** Everything that the client reads from a local input. */
export async function readLocal(input: string, options?: InspectOptions) {
  const inspected = await inspectInput(input, options);
  try {
    const local = inspected.local;
    if (!local) throw new Error(`${input} is not local`);
    const rows = [];
    for await (const batch of local.batches()) {
      const { block, positions } = batch;
      for (let row = 0; row < block.rowCount; row++) {
        rows.push({
          values: positions.map((_, column) => valueAt(batch.values(column), row)),
          cells: positions.map((position) => cellText(block.written(row, position))),
        });
      }
    }
    return {
      ...local,
      names: local.columns.map(({ name }) => name),
      kinds: Object.fromEntries(local.columns.map(({ name, kind }) => [name, kind])),
      values: rows.map(({ values }) => values),
      cells: rows.map(({ cells }) => cells),
    };
  } finally {
    await inspected.close();
  }
}

/** Lines of text, from a function of the row number. */
export function lines(count: number, line: (row: number) => string): string {
  return Array.from({ length: count }, (_, row) => `${line(row)}\n`).join("");
}

export const oneOf = <Value>(row: number, ...values: Value[]) => values[row % values.length];
