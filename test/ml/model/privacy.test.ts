// Marked rows and names are planted in the input, and must not come out where they do not belong.
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { expect, test } from "@jest/globals";
import { KMeans, KPrototypes, loadModel, SpectralClustering } from "../../../src/index.js";
import { range } from "../../../src/ml/numeric/arrays.js";
import { cli } from "../../cli/run-cli.js";
import { write } from "../../input/helpers.js";
import { useSpark, useTempFolder } from "../../support/index.js";
import { sizesOf, XY } from "../data.js";

const spark = useSpark();
const temp = useTempFolder();

const FAR = { x: 98765.4321, y: -4321.98765 };
const FAR_DIGITS = /98765\.43|4321\.987/;
const groups = range(120).map((at) => ({
  x: 20 * (at % 2) + Math.sin(at * 12.9),
  y: Math.sin(at * 7.3),
}));

/** Saves and loads a model, which must give the rows the clusters that its summary counts. */
async function reloaded(model, rows) {
  await model.save(temp("model.json"));
  const loaded = await loadModel(temp("model.json"));
  const labels = rows.map((row) => loaded.predict(row));
  expect(range(model.k).map((id) => labels.filter((it) => it === id).length)).toEqual(
    sizesOf(model),
  );
  return { loaded, text: readFileSync(temp("model.json"), "utf8") };
}

test("an outlier is in the fit's own summary, and not in the model's file", async () => {
  const rows = [...groups, FAR];
  const model = await new KMeans({ features: XY }).fit(spark().createDataFrame(rows));
  expect(model.summary.outliers).toEqual({ rows: 1, farthest: [FAR] });
  const { loaded, text } = await reloaded(model, rows);
  expect(text).not.toMatch(FAR_DIGITS);
  expect(loaded.summary.outliers).toBeUndefined();
});

test("a one-row cluster's centre is not the row, and given centres are not saved", async () => {
  const rows = [...groups, FAR];
  const frame = spark().createDataFrame(rows);
  const model = await new KMeans({ features: XY, centres: [groups[0], groups[1], FAR] }).fit(frame);
  const { loaded, text } = await reloaded(model, rows);
  expect(sizesOf(model)).toEqual([60, 60, 1]);
  expect(text).not.toMatch(FAR_DIGITS);
  expect(text).not.toContain(String(groups[1].x));
  // The other rows lie about 1 from their centres.
  expect(loaded.assign(FAR).distance).toBeGreaterThan(0.01);
  expect(loaded.assign(FAR).distance).toBeLessThan(1);
  const cost = rows.reduce((sum, row) => sum + loaded.assign(row).distance ** 2, 0);
  expect(model.summary.cost).toBeCloseTo(cost, 6);
});

test("a spectral model's landmarks are means of several rows of one ring", async () => {
  const rows = range(240).map((at) => {
    const radius = 1 + 2 * (at % 2) + 0.05 * Math.sin(at * 12.9);
    return { x: radius * Math.cos(at), y: radius * Math.sin(at) };
  });
  const model = await new SpectralClustering({ features: XY, k: 2 }).fit(
    spark().createDataFrame(rows),
  );
  const { loaded, text } = await reloaded(model, rows);
  const first = loaded.predict(rows[0]);
  expect(rows.map((row) => loaded.predict(row))).toEqual(rows.map((_, at) => (first + at) % 2));

  const { state } = JSON.parse(text);
  const floats = new Float32Array(
    Uint8Array.from(inflateSync(Buffer.from(state.landmarks, "base64"))).buffer,
  );
  expect(state.labels.length).toBeLessThanOrEqual(rows.length / 3);
  state.labels.forEach((label, at) => {
    const [x, y] = floats.subarray(2 * at);
    expect(Math.abs(Math.hypot(x, y) - (label === first ? 1 : 3))).toBeLessThan(0.1);
    expect(Math.min(...rows.map((row) => Math.hypot(row.x - x, row.y - y)))).toBeGreaterThan(1e-5);
  });
});

test("a library fit spells out common categories only, and still matches the rare ones", async () => {
  // Each buyer has six rows, all in one group, so some buyers are their clusters' modes.
  const rows = range(240).map((at) => ({
    x: 20 * (at % 2),
    buyer: `marked${at % 40}@example.test`,
    plan: at === 7 ? "marked plan" : ["basic", "plus"][at % 2],
  }));
  const frame = spark().createDataFrame(rows);
  const model = await new KPrototypes({ features: ["x", "buyer", "plan"], k: 2, gamma: 1 }).fit(
    frame,
  );
  expect(model.centres[0].buyer).toMatch(/^marked/);
  const { loaded, text } = await reloaded(model, rows);
  expect(text).not.toContain("marked");
  expect(loaded.centres.map(({ plan }) => plan).sort()).toEqual(["basic", "plus"]);
  // All but the two modes' rows mismatch in `buyer`, and one row in `plan`.
  expect([model.summary.cost, await loaded.cost(frame)]).toEqual([229, 229]);
});

test.each([
  [300, "is left out"],
  [40, "is a digest"],
])("among %d texts, a term of three rows %s", async (count) => {
  const rows = range(count).map((at) => ({
    note: `${["late parcel", "great price"][at % 2]} ${at < 3 ? "Markedname" : ""}`,
  }));
  const frame = spark().createDataFrame(rows);
  const model = await new KMeans({ text: ["note"], k: 2 }).fit(frame);
  const { loaded, text } = await reloaded(model, rows);
  expect(text).not.toMatch(/markedname/i);
  expect(text).toContain("parcel");
  expect(text.includes("rare:")).toBe(count === 40);
  const cost = rows.reduce((sum, row) => sum + loaded.assign(row).distance ** 2, 0);
  expect(cost).toBeCloseTo(model.summary.cost, 9);
  if (count === 40) expect(await loaded.cost(frame)).toBeCloseTo(cost, 9);
});

test("a job leaves out names that recur, and shows ignored columns only in the labelled rows", async () => {
  // Each ignored column would draw a warning that quotes it: twins, a word, and two currencies.
  const lines = [...groups, FAR].map(({ x, y }, at) =>
    [
      x,
      y,
      `Buyer Number${at % 31}`,
      ["Hush", "hush"][at % 2],
      at === 5 ? "hushword" : at * 1.5,
      `${"$€"[at % 2]}7755${at}`,
    ].join(),
  );
  const input = write(temp("buyers.csv"), ["x,y,buyer,mood,score,pay", ...lines].join("\n"));
  const fit = await cli("cluster", input, "--ignore", "mood,Score,pay", "--out", temp("out"));
  const labelled = await cli("predict", temp("out"), input, "--out", temp("again"));
  const read = (...names) => readFileSync(temp(...names), "utf8");
  expect([fit.code, labelled.code]).toEqual([0, 0]);

  const summary = JSON.parse(read("out", "summary.json"));
  expect(summary.columns.used.map(({ name }) => name)).toEqual(XY);
  expect(summary.outliers.farthest[0].x).toBeCloseTo(FAR.x, 4);
  expect(read("out", "model.json")).not.toMatch(FAR_DIGITS);
  expect(read("out", "assignments.csv")).toContain("hushword");
  const files = ["model.json", "summary.json", "report.html"].map((name) => read("out", name));
  const others = [
    read("again", "summary.json"),
    fit.stdout,
    fit.stderr,
    labelled.stdout,
    labelled.stderr,
  ];
  for (const text of [...files, ...others]) expect(text).not.toMatch(/hush|[$€]7755|Buyer Number/i);
});
