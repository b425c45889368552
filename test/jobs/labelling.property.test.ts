import { fileURLToPath } from "node:url";
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { InputError, loadModel, predict, type Model } from "../../src/index.js";
import { readingFor } from "../../src/jobs/labelling/reading.js";
import { csvCell, csvHeader, isFormula } from "../../src/jobs/output/csv.js";
import { hardNumbers } from "../input/hard-numbers.js";
import { readLocal, write } from "../input/helpers.js";
import { messyText } from "../input/messy-text.js";
import { useTempFolder } from "../support/index.js";
import { seeded } from "../support/seeded.js";

const temp = useTempFolder();
const MODEL = fileURLToPath(new URL("../fixtures/models/canopy-v1.json", import.meta.url));

async function predicted(model: Model, path: string): Promise<string> {
  let csv = "";
  await predict(model, path, { onCsv: (text) => void (csv += text) });
  return csv;
}

/** What `predict` must write, worked out one row and one cell at a time. */
async function rowByRow(model: Model, path: string): Promise<string> {
  const { names, cells, values } = await readLocal(path, readingFor(model, {}));
  const lines = cells.map((texts, row) => {
    const found = model.assign(
      Object.fromEntries(names.map((name, at) => [name, values[row][at]])),
    );
    const written = texts.map((text, at) =>
      csvCell(text, isFormula(text) && typeof values[row][at] !== "number"),
    );
    return `${[...written, found?.cluster, found?.distance].join()}\n`;
  });
  return csvHeader([...names, "cluster", "distance"]) + lines.join("");
}

test("delimited text is labelled and written as it would be row by row", async () => {
  const saved = await loadModel(MODEL);
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(messyText, fc.constantFrom("skip", "fill"), async (text, missing) => {
      const model = saved.withMissing(missing);
      const path = write(temp("rows.csv"), text.replaceAll("v0", "x").replaceAll("v1", "y"));
      const expected = await rowByRow(model, path).catch((error) => error);
      if (expected instanceof InputError) return;
      expect(await predicted(model, path)).toBe(expected);
      compared++;
    }),
    seeded(150),
  );
  expect(compared).toBeGreaterThan(140);
});

test.each(["PLAIN", "RLE_DICTIONARY"] as const)(
  "Parquet in %s pages keeps the text of every value",
  async (encoding) => {
    const x = hardNumbers(500);
    const columns = {
      x: { type: "DOUBLE", data: x },
      y: { type: "INT32", data: x.map((_, row) => (row === 2500 ? null : (row % 300) - 9)) },
      odd: { type: "DOUBLE", data: x.map((_, row) => [NaN, -Infinity, -0.5][row % 3]) },
      long: { type: "INT64", data: x.map((_, row) => BigInt(-row) * 2n ** 42n - 1n) },
      float: { type: "FLOAT", data: x.map((_, row) => Math.fround(row / 7)) },
      word: { type: "STRING", data: x.map((_, row) => ["é", null, "b"][row % 3]) },
    } as const;
    const columnData = Object.entries(columns).map(([name, column]) => ({
      name,
      encoding,
      ...column,
    }));
    const file = parquetWriteBuffer({ columnData, rowGroupSize: 3000, pageSize: 1000 });
    const path = write(temp("rows.parquet"), new Uint8Array(file));
    const model = (await loadModel(MODEL)).withMissing("skip");

    const { cells } = await readLocal(path);
    expect(cells).toEqual(x.map((_, row) => columnData.map(({ data }) => String(data[row] ?? ""))));
    expect(await predicted(model, path)).toBe(await rowByRow(model, path));
  },
);
