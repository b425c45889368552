import { describe, expect, test } from "@jest/globals";
import { renderReport } from "../../src/report/index.js";
import { toSeries } from "../../src/report/series.js";
import { findTraits } from "../../src/report/traits.js";
import type { ReportInput } from "../../src/report/types.js";
import * as made from "./fixtures.js";
import { reportOn, type MadeColumn } from "./fixtures.js";

const listed = (name: string, kind: MadeColumn["kind"], ...values: unknown[]): MadeColumn => ({
  name,
  kind,
  value: (_, row) => values[row % values.length] as never,
});

function sectionOf(html: string, id: string) {
  return new RegExp(`<section id="${id}">.*?</section>`, "s").exec(html)?.[0] ?? "";
}

function traitsOf({ summary, sample }: ReportInput) {
  const rows = sample.map(({ values }) => values);
  const assigned = sample.map(({ cluster }) => cluster);
  return findTraits(toSeries(summary.columns.used, rows), assigned, summary);
}

test("the report of many clusters gives their sizes, and stays short", () => {
  const input = reportOn([listed("x", "number", 1, 2, 3)], { k: 2, rows: 6 });
  const clusters = Array.from({ length: 5001 }, (_, id) => ({
    id,
    size: id + 1,
    cost: 1,
    centre: {},
  }));
  const html = renderReport({
    ...input,
    summary: { ...input.summary, k: 5001, clusters },
    sample: [],
  });
  expect(sectionOf(html, "sizes")).toContain("Sizes run from 1 to 5,001 rows. The median is 2,501");
  expect(sectionOf(html, "sizes").match(/<th scope="row">/g)).toHaveLength(10);
  expect(html.length).toBeLessThan(30_000);
});

describe("traits", () => {
  test("a number is compared by rank, so that one huge value hides nothing", () => {
    // Clusters {1, 3} and {7, 1e9} have the ranks 1/8, 3/8 and 5/8, 7/8, of deviation root 5 / 8.
    const [{ traits }] = traitsOf(
      reportOn([listed("x", "number", 1, 7, 3, 1e9)], { k: 2, rows: 4 }),
    );
    expect(traits[0].contrast).toBeCloseTo(-2 / Math.sqrt(5), 12);
    expect(traits[0].quartiles?.map(({ value }) => value)).toEqual([1.5, 2, 2.5]);
    expect(traits.map(({ phrase }) => phrase)).toEqual([
      "far below the rest",
      "far above the rest",
    ]);
  });

  test("a category's share in its cluster is set against its share overall", () => {
    const plan = listed("plan", "category", ..."ababacbb".split(""));
    const [{ traits }] = traitsOf(reportOn([plan], { k: 2, rows: 8 }));
    expect(traits[0]).toMatchObject({
      phrase: "mostly a",
      shares: [
        ["a", 0.75],
        ["b", 0.25],
      ],
    });
    expect(traits[1]).toMatchObject({
      phrase: "mostly b",
      shares: [
        ["b", 0.75],
        ["c", 0.25],
      ],
    });
    expect(traits[1].contrast).toBeCloseTo(0.5, 12);
  });

  test("a card names the column that differs most first, and no constant one", () => {
    const columns = [
      listed("flat", "number", 0.1),
      listed("weak", "number", 0, 2, 9, 11),
      listed("strong", "number", 0, 1),
    ];
    const html = renderReport(reportOn(columns, { k: 2, rows: 40 }));
    const names = sectionOf(html, "profiles").match(/flat|weak|strong/g);
    expect(names).toEqual(["strong", "weak", "strong", "weak"]);
  });
});

describe("the page", () => {
  const twoColumns = [made.numbers("x"), made.numbers("y")];

  test("draws every sampled row, and states sizes, scores and convergence", () => {
    const scores = { silhouette: 0.4321, ari: 0.75, nmi: 0.8, accuracy: 0.9 };
    const input = reportOn(twoColumns, { k: 3, rows: 100, scores, converged: false });
    const html = renderReport(input);
    expect(sectionOf(html, "picture").match(/<circle cx/g)).toHaveLength(100);
    expect(sectionOf(html, "answer").match(/\d+%(?= of rows)/g)).toEqual(["34%", "33%", "33%"]);
    expect(sectionOf(html, "scores").match(/0\.\d+/g)).toEqual([
      "0.432",
      "0.900",
      "0.750",
      "0.800",
    ]);
    expect(sectionOf(html, "convergence")).toContain("without converging after 3 iterations");
    expect(sectionOf(html, "next")).toContain(input.command);
    expect(sectionOf(html, "warnings")).toBe("");
  });

  test("opens with the verdict, and says what was done and what to try", () => {
    const html = renderReport(made.reportFullOf("word"));
    expect(sectionOf(html, "answer")).toMatch(/Plausible groups.*k = 3 or 4.*50% of rows/s);
    expect(sectionOf(html, "columns")).toContain("Scaled word");
    expect(sectionOf(html, "warnings")).not.toContain("Scaled word");
    expect(sectionOf(html, "outliers")).toContain("7 rows");
    expect(sectionOf(html, "next")).toContain("sparkwright sweep word");
  });

  test("a number is shown by its true mean and median, and never by a centre on a log scale", () => {
    const input = reportOn([listed("spend", "number", 10, 20, 90)], { k: 1, rows: 3 });
    const clusters = [{ ...input.summary.clusters[0], centre: { spend: 26 } }];
    const shown = (changes: object) => {
      const summary = { ...input.summary, clusters, logScaled: ["spend"], ...changes };
      return sectionOf(renderReport({ ...input, summary }), "centres").match(
        /(?<=<bdi>|<small>)\d+/g,
      );
    };
    const all = { numbers: { spend: { mean: 44, median: 21 } }, shares: {} };
    expect(shown({ profiles: { clusters: [{ id: 0, ...all }], all } })).toEqual(["44", "21"]);
    expect(shown({})).toEqual(["40", "20"]);
  });

  test("typical rows are those nearest to each centre", () => {
    const input = reportOn([{ name: "x", kind: "number", value: (_, row) => row }], {
      k: 2,
      rows: 20,
    });
    const sample = input.sample.map((row, at) => ({ ...row, distance: 20 - at }));
    const html = sectionOf(renderReport({ ...input, sample }), "typical");
    expect(html.match(/(?<=<td><bdi>)\d+/g)).toEqual(["18", "16", "14", "19", "17", "15"]);
  });

  test("shows whichever evidence there is for k", () => {
    const chartsOf = (changes: object, sweep?: ReportInput["sweep"]) => {
      const input = { ...reportOn(twoColumns, { k: 5, rows: 20, ...changes }), sweep };
      return sectionOf(renderReport(input), "evidence").match(/(?<=aria-label=")[^"]+/g);
    };
    const canopyScan = [9, 5, 5].map((canopies, t2) => ({ t2, canopies }));
    expect(chartsOf({ evidence: { canopyScan, candidates: made.SWEEP.results } })).toEqual([
      "Calinski-Harabasz score against k",
      "silhouette against k",
      "cost against k",
      "canopies against T2",
    ]);
    expect(chartsOf({ evidence: { eigenvalues: [0, 0, 0.3] } })).toEqual([
      "eigenvalue against rank",
    ]);
    expect(chartsOf({}, made.SWEEP)).toContain("silhouette against k");
    expect(chartsOf({})).toBeNull();
  });

  test("a user's text adds no element", () => {
    const tagsWith = (text: string) =>
      renderReport(made.reportFullOf(text))
        .match(/<\/?[a-z]+/g)
        ?.sort();
    expect(new Set(tagsWith(made.HOSTILE))).toEqual(
      new Set(tagsWith("an_ordinary_name".repeat(6))),
    );
  });

  test.each<[string, MadeColumn[], number, number]>([
    ["one row", twoColumns, 1, 1],
    ["constant columns", ["a", "b", "c"].map((name) => listed(name, "number", 7)), 1, 5],
    ["missing values", [listed("a", "number", 1, null, 3), listed("b", "number", null)], 2, 9],
    ["numbers near 1e9", [listed("a", "number", 1e9, 1e9 + 1), made.numbers("b")], 2, 9],
    ["tiny and huge numbers", [listed("a", "number", 1e-30, 0), listed("b", "number", 1e90)], 2, 4],
    ["an array column", [listed("v", "vector", [1, 2, 3], [4, 5, 7])], 2, 6],
    ["one category", [listed("c", "category", true, false)], 2, 6],
    ["text", [made.texts("note")], 2, 30],
    ["names that objects have", [made.numbers("__proto__"), made.numbers("constructor")], 2, 6],
  ])("has only real numbers with %s", (_, columns, k, rows) => {
    const html = renderReport(reportOn(columns, { k, rows }));
    expect(sectionOf(html, "picture").match(/<circle cx="[\d.]+" cy="[\d.]+"/g)).toHaveLength(rows);
    expect(html).not.toMatch(/NaN|Infinity|undefined|\[object/);
  });

  test("describes a cluster that the sample missed", () => {
    const input = reportOn([made.numbers("x"), made.categories("c", "p", "q")], { k: 2, rows: 9 });
    for (const sample of [input.sample.filter(({ cluster }) => cluster === 0), []]) {
      const html = renderReport({ ...input, sample });
      expect(sectionOf(html, "profiles")).toContain("Cluster 1");
      expect(html).not.toContain("NaN");
    }
  });
});
