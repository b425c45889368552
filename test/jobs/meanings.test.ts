// Tick boxes, lists of labels, ids and no-reading codes through a whole job, and the clusters' profiles.
import { readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { mean, median, sum } from "d3-array";
import { modelFromJSON } from "sparkwright/model";
import { describeFit } from "../../src/cli/format/summaries.js";
import { cluster, predict, T } from "../../src/index.js";
import type { Interpreting } from "../../src/input/profile/profiler.js";
import { interpret } from "../../src/jobs/training/meanings.js";
import { range } from "../../src/ml/numeric/arrays.js";
import { Random } from "../../src/ml/numeric/random.js";
import { readLocal, write } from "../input/helpers.js";
import { readAsLarge } from "../input/in-spark.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { normal } from "../support/normal.js";

const spark = useSpark();
const temp = useTempFolder();
const random = new Random(5);

function csvOf(name: string, rows: readonly object[]): string {
  const lines = rows.map((row) =>
    Object.values(row)
      .map((it) => it ?? "")
      .join(),
  );
  return write(temp(name), [Object.keys(rows[0]).join(), ...lines].join("\n"));
}

const STYLES = [
  ["hip hop", "r&b", "X", "soul"],
  ["folk", "ska", "dub", "punk"],
];
const survey = range(240).map((row) => {
  const truth = row % 2;
  const reading = (centre: number) =>
    random.below(12) ? Number(normal(random, centre).toFixed(2)) : -999;
  return {
    holder: 50_000_000 + random.below(9_000_000),
    warmth: reading(20 + 4 * truth),
    damp: reading(50),
    bus: random.uniform() < (truth ? 0.9 : 0.1) ? "Bus" : null,
    styles:
      row % 40
        ? random
            .shuffle([...STYLES[truth]])
            .slice(0, 2 + random.below(2))
            .join("|")
        : null,
    truth,
  };
});

test("a job says how it read the columns, and every way to label a row reads them so", async () => {
  const path = csvOf("survey.csv", survey);
  const options = {
    k: 2,
    label: "truth",
    method: "kprototypes",
    scale: "standard",
    missing: "fill",
  } as const;
  const { model, summary } = await cluster(path, { ...options, out: temp("fit") });
  expect(summary.scores.ari).toBeGreaterThan(0.95);
  expect(summary.warnings.join("\n")).toMatch(
    /-999 as missing in "warmth", "damp".*--missing-values.*\n.*"bus" as yes or no.*--ignore.*\n.*"styles" as lists.*--categorical.*\n.*"holder".*--columns/,
  );
  expect(Object.keys(model.centres[0].styles)).toHaveLength(
    4 + Number("(blank)" in (model.centres[0].styles as object)),
  );

  const saved = modelFromJSON(JSON.parse(readFileSync(temp("fit", "model.json"), "utf8")));
  const expected = survey.map((row) => saved.assign(row));
  const written = (csv: string) =>
    csv
      .trimEnd()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").slice(-2).map(Number));
  const pairs = expected.map((it) => [it?.cluster, expect.closeTo(Number(it?.distance), 6)]);
  expect(written(readFileSync(temp("fit", "assignments.csv"), "utf8"))).toEqual(pairs);
  // These few rows would not show what their columns mean.
  let csv = "";
  await predict(model, csvOf("few.csv", survey.slice(0, 3)), {
    onCsv: (text) => void (csv += text),
  });
  expect(written(csv)).toEqual(pairs.slice(0, 3));

  const schema = { warmth: T.double, damp: T.double, bus: T.string, styles: T.string };
  const rows = survey
    .slice(0, 45)
    .map(({ warmth, damp, bus, styles }) => ({ warmth, damp, bus, styles }));
  for (const engine of ["kernel", "sql"] as const) {
    const labelled = await model
      .withCore({ engine })
      .transform(spark().createDataFrame(rows, schema))
      .collect();
    expect(labelled.map((it) => [it.cluster, it.distance])).toEqual(pairs.slice(0, 45));
  }
});

describeWithSharedDisk("a path on the cluster", () => {
  test("is read as the client reads it", async () => {
    const path = csvOf("survey.csv", survey);
    const reading: Interpreting = { interpret };
    const local = await readLocal(path, reading);
    const { data, columns } = await readAsLarge(spark(), path, reading);
    expect(columns).toEqual(local.columns);
    expect((await data.collect()).map((row) => Object.values(row))).toEqual(local.values);
  });
});

test("profiles have true means and medians, and outcomes are no features, for a file and a table", async () => {
  const buyers = range(301).map((row) => ({
    spend: Number(Math.exp(normal(random, 3 + 5 * (row % 2), 0.9)).toFixed(2)),
    visits: Number(normal(random, 10 + 20 * (row % 2)).toFixed(1)),
    times: 1 + (row % 3),
    revenue: row % 10 ? row : null,
    churn: random.uniform() < (row % 2 ? 0.1 : 0.5) ? "yes" : "no",
  }));
  const frame = spark().createDataFrame(buyers, {
    spend: T.double,
    visits: T.double,
    times: T.int,
    revenue: T.double,
    churn: T.string,
  });
  await frame.createOrReplaceTempView("buyers_to_profile");
  const options = {
    k: 2,
    method: "kmeans",
    scale: "auto",
    weightColumn: "times",
    outcomes: ["Churn", "revenue"],
  } as const;
  const jobs = [
    cluster(csvOf("buyers.csv", buyers), options),
    cluster("buyers_to_profile", {
      ...options,
      format: "table",
      spark: spark(),
      out: temp("table"),
    }),
  ];
  for (const { model, summary } of await Promise.all(jobs)) {
    expect(model.features.map(({ name }) => name)).toEqual(["spend", "visits"]);
    expect(summary.logScaled).toContain("spend");
    const repeated = buyers.flatMap((row) => Array<typeof row>(row.times).fill(row));
    const profileOf = (rows: typeof buyers) => {
      const figures = (name: "spend" | "visits" | "revenue") => ({
        mean: expect.closeTo(Number(mean(rows, (row) => row[name])), 6),
        median: expect.closeTo(Number(median(rows, (row) => row[name])), 6),
      });
      const yes = sum(rows, ({ churn }) => Number(churn === "yes")) / rows.length;
      return {
        numbers: {
          spend: figures("spend"),
          visits: figures("visits"),
          revenue: figures("revenue"),
        },
        shares: { churn: { yes: expect.closeTo(yes, 9), no: expect.closeTo(1 - yes, 9) } },
      };
    };
    const members = [0, 1].map((id) => repeated.filter((row) => model.predict(row) === id));
    expect(summary.profiles).toEqual({
      clusters: members.map((rows, id) => ({ id, ...profileOf(rows) })),
      all: profileOf(repeated),
    });
    const spent = Math.round(
      Math.max(...members.map((rows) => Number(mean(rows, (row) => row.spend)))),
    ).toLocaleString("en-US");
    expect(describeFit(summary, 100)).toMatch(
      new RegExp(`${spent}.*Outcomes:.*churn: yes +mean revenue`, "s"),
    );
    expect(describeFit({ ...summary, profiles: undefined }, 100)).toContain("nearer to medians");
    if (summary.input === "buyers_to_profile") {
      const html = readFileSync(temp("table", "report.html"), "utf8");
      expect(html).toMatch(new RegExp(`id="outcomes".*id="centres".*${spent}`, "s"));
      expect(html.match(/<circle cx/g)?.length).toBeGreaterThanOrEqual(301);
    }
  }
  const path = temp("buyers.csv");
  await expect(cluster(path, { outcomes: ["churn"], ignore: ["churn"] })).rejects.toThrow(
    "cannot be an outcome",
  );
  await expect(cluster(path, { outcomes: ["chrun"] })).rejects.toThrow('did you mean "churn"');
});
