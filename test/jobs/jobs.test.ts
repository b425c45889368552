import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { parse } from "csv-parse/sync";
import { cluster, loadModel, predict, sweep, type ClusterJobResult } from "../../src/index.js";
import { sample } from "../cli/run-cli.js";
import { testRemote, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();
// A server without a token ignores one.
const remote = testRemote().includes(";token=") ? testRemote() : `${testRemote()};token=hunter2`;
const token = remote.replace(/.*;token=([^;]*).*/, "$1");

function file(name: string, ...lines: string[]): string {
  writeFileSync(temp(name), `${lines.join("\n")}\n`);
  return temp(name);
}

const read = (...names: string[]) => readFileSync(temp(...names), "utf8");
const rowsOf = (...names: string[]): Record<string, string>[] =>
  parse(read(...names), { columns: true });

// Two squares, around (-10, 1) and (10, 1). Each corner is √2 from its centre.
const SQUARES = [
  "name,x.pos,distance,side",
  "=1+1,-11,0,left",
  "b,9,0,right",
  '"c, d",-9,2,left',
  "e,NA,2,left",
  "f,11,2,right",
  "g,-11,2,left",
  "h,9,2,right",
  "i,-9,0,right",
  "j,11,0,right",
];

describe("a fit from given centres, and predictions from it", () => {
  let result: ClusterJobResult;

  beforeAll(async () => {
    result = await cluster(file("squares.csv", ...SQUARES), {
      remote,
      centres: file("centres.csv", "Distance;X.POS", "0;-1", "0;1"),
      label: "side",
      scale: "none",
      out: temp("out"),
    });
  });

  test("the summary has what arithmetic gives", () => {
    expect(result.summary).toMatchObject({
      method: "kmeans",
      rows: 8,
      skippedRows: 1,
      k: 2,
      cost: expect.closeTo(16),
      converged: true,
      clusters: [
        { id: 0, size: 4, centre: { "x.pos": -10, distance: 1 } },
        { id: 1, size: 4, centre: { "x.pos": 10, distance: 1 } },
      ],
      scores: { accuracy: 7 / 8 },
      columns: { label: "side", leftOut: [{ name: "name" }, { name: "side" }] },
    });
    const { total, fit } = result.summary.seconds;
    expect(total).toBeGreaterThanOrEqual(fit);
  });

  test("assignments.csv has every row in order, and no formula", () => {
    const [header, ...rows] = parse(read("out", "assignments.csv"));
    expect(header).toEqual(["name", "x.pos", "input_distance", "side", "cluster", "distance"]);
    expect(rows.map((row) => row[0])).toEqual(["'=1+1", "b", "c, d", ..."efghij"]);
    expect(rows.map((row) => row[4])).toEqual(["0", "1", "0", "", "1", "0", "1", "0", "1"]);
    expect(rows[0][1]).toBe("-11");
    expect(Number(rows[0][5])).toBeCloseTo(Math.SQRT2, 12);
    expect(rows[3]).toEqual(["e", "NA", "2", "left", "", ""]);
  });

  test("the folder has the four files, and they hold no token", async () => {
    const names = ["assignments.csv", "model.json", "report.html", "summary.json"];
    expect(readdirSync(temp("out")).sort()).toEqual([".sparkwright-result", ...names]);
    expect(result.files).toEqual(names.map((name) => temp("out", name)));
    expect(JSON.parse(read("out", "summary.json"))).toEqual(result.summary);
    expect((await loadModel(temp("out", "model.json"))).centres).toEqual(result.model.centres);
    expect(read("out", "report.html")).toContain("--scale none");
    for (const name of names) expect(read("out", name)).not.toContain(token);
  });

  test("predict matches columns by name, under the model's policy or another", async () => {
    const input = file("new.csv", "DISTANCE,extra,X.pos", "1,a,13", ",b,-10", "5,c,-7");
    const model = temp("out", "model.json");

    const { summary } = await predict(model, input, { out: temp("skipped") });
    expect(summary).toMatchObject({
      rows: 2,
      skippedRows: 1,
      clusters: [{ size: 1 }, { size: 1 }],
    });
    expect(rowsOf("skipped", "assignments.csv")).toMatchObject([
      { cluster: "1", distance: "3" },
      { cluster: "", distance: "" },
      { cluster: "0", distance: "5" },
    ]);

    const filled = await predict(result.model, input, { missing: "fill" });
    expect(filled.summary).toMatchObject({ rows: 3, clusters: [{ size: 2 }, { size: 1 }] });

    const refused = predict(model, input, { missing: "fail", out: temp("refused") });
    await expect(refused).rejects.toThrow(/^Row 2: .*"distance"/);
    expect(readdirSync(temp("refused"))).toEqual([]);
    await expect(predict(model, file("few.csv", "distance", "1"))).rejects.toThrow(
      'no column "x.pos"',
    );
  });
});

test("mixed columns go to K-prototypes, and one new row is read as the training rows were", async () => {
  const rows = Array.from({ length: 12 }, (_, at) =>
    at % 2 ? `${at},7,TRUE,ulm` : `${at},3,FALSE,bonn`,
  );
  const input = file("mixed.csv", "spend,code,member,town", ...rows.toSorted());
  const options = { spark: spark(), k: 2, categorical: ["code"], gamma: 100 };
  const { model, summary } = await cluster(input, options);
  expect(summary.method).toBe("kprototypes");
  const odd = model.centres.findIndex(({ town }) => town === "ulm");
  expect(model.centres[odd]).toEqual({ spend: 6, code: "7", member: true, town: "ulm" });

  await predict(model, file("one.csv", "town,member,code,spend", "ulm,true,7.0,6"), {
    out: temp("one"),
  });
  const [predicted] = rowsOf("one", "assignments.csv");
  expect(predicted.cluster).toBe(String(odd));
  expect(Number(predicted.distance)).toBeCloseTo(0, 12);
});

test("a sweep from 3 to 20 never rises in cost, and writes the fit at its suggestion", async () => {
  const options = { spark: spark(), k: "3..20", method: "kmeans", label: "segment" } as const;
  const { summary, model } = await sweep(sample("customers.csv"), {
    ...options,
    out: temp("sweep"),
  });
  const costs = summary.results.map(({ cost }) => cost);
  expect(summary.results.map(({ k }) => k)).toEqual(Array.from({ length: 18 }, (_, at) => at + 3));
  expect(costs).toEqual(costs.toSorted((a, b) => b - a));
  expect([summary.suggestedK, model?.k]).toEqual([4, 4]);
  expect(summary.suggested?.scores.ari).toBeGreaterThan(0.95);
  expect(rowsOf("sweep", "assignments.csv")).toHaveLength(600);
});

test("a sweep without the search has the costs that arithmetic gives", async () => {
  // Three rows 1 apart around each of 0, 10 and 40. Merging two such groups d apart adds 1.5 d².
  const groups = file("threes.csv", "x", ...["-1", "0", "1", "9", "10", "11", "39", "40", "41"]);
  const options = { spark: spark(), method: "kmeans", scale: "none", k: "2..4" } as const;
  const { summary } = await sweep(groups, { ...options, search: false, restarts: 5 });
  expect(summary.results.map(({ k, cost }) => [k, cost])).toEqual([
    [2, expect.closeTo(156, 9)],
    [3, expect.closeTo(6, 9)],
    [4, expect.closeTo(4.5, 9)],
  ]);
  expect(summary.suggestedK).toBe(3);
});

test("an aborted job writes nothing, and leaves the caller's session open", async () => {
  const stop = new AbortController();
  const job = cluster(sample("customers.csv"), {
    spark: spark(),
    out: temp("aborted"),
    signal: stop.signal,
    onProgress: ({ message }) =>
      message.startsWith("Clustering") && stop.abort(new Error("Enough")),
  });
  await expect(job).rejects.toThrow("Enough");
  expect(existsSync(temp("aborted"))).toBe(false);
  expect(await spark().range(3).count()).toBe(3);
});
