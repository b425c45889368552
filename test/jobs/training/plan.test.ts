import { expect, test } from "@jest/globals";
import type { ColumnProfile } from "../../../src/input/index.js";
import { clusterOptions } from "../../../src/jobs/options.js";
import { matchCentres } from "../../../src/jobs/training/centres.js";
import { candidateMethods, methodOptionsOf } from "../../../src/jobs/training/methods.js";
import { planFit } from "../../../src/jobs/training/plan.js";

const numeric = (name: string): ColumnProfile => ({
  name,
  kind: "numeric",
  type: "number",
  examples: [],
});

const PROFILES: ColumnProfile[] = [
  { ...numeric("id"), kind: "id", leftOut: "it numbers the rows" },
  numeric("Age"),
  numeric("spend"),
  { name: "town", kind: "category", type: "string", examples: [] },
  { name: "note", kind: "text", type: "string", leftOut: "it is free text", examples: [] },
];

function plan(given: object, profiles = PROFILES) {
  const settings = clusterOptions.parse(given);
  const methodOptions = methodOptionsOf(given);
  return planFit(
    { settings, methodOptions, methods: candidateMethods(settings.method, methodOptions) },
    profiles,
  );
}

test.each([
  [{}, "kprototypes", "Age spend town"],
  [{ label: "TOWN" }, "canopy", "Age spend"],
  [{ ignore: [" town", "age"] }, "canopy", "spend"],
  [{ columns: ["id", "spend"] }, "canopy", "id spend"],
  [{ columns: ["spend"], text: ["note"] }, "canopy", "spend note"],
  [{ columns: ["spend", "town"], label: "town" }, "canopy", "spend"],
  [{ method: "ascos" }, "ascos", "Age spend"],
  [{ init: "random" }, "kmeans", "Age spend"],
  [{ neighbours: 5 }, "scos", "Age spend"],
  [{ distance: "manhattan" }, "canopy", "Age spend"],
  [{ distance: "paper", ignore: ["town"] }, "kprototypes", "Age spend"],
  [{ weightColumn: "SPEND" }, "kprototypes", "Age town"],
])("%j runs %s on %s", (given, method, names) => {
  const { columns, ...planned } = plan(given);
  expect(planned.method).toBe(method);
  expect(columns.used.map(({ name }) => name).join(" ")).toBe(names);
  expect(columns.used.length + columns.leftOut.length).toBe(PROFILES.length);
});

test("a numeric method leaves categories out, and says so", () => {
  const { columns, warnings } = plan({ method: "kmeans" });
  expect(columns.leftOut).toContainEqual({
    name: "town",
    reason: expect.stringMatching(/categories/),
  });
  expect(warnings).toEqual([expect.stringMatching(/"town".*--method kprototypes/)]);
});

test("the estimator gets the job's defaults, and names as the input spells them", () => {
  expect(plan({ columnWeights: { age: 2 }, weightColumn: "SPEND" }).options).toMatchObject({
    scale: "auto",
    missing: "auto",
    columnWeights: { Age: 2 },
    weightColumn: "spend",
  });
});

test("an earlier result's columns are no features, but a lone distance is one", () => {
  const usedOf = (...names: string[]) => plan({}, names.map(numeric)).fitted;
  expect(usedOf("x", "cluster", "distance")).toEqual(["x"]);
  expect(usedOf("x", "distance")).toEqual(["x", "distance"]);
});

test("centres are matched by name, or by position without a header", () => {
  const { used } = plan({ label: "town" }).columns;
  const match = (names: string[], row: (number | null)[]) =>
    matchCentres({ path: "c.csv", files: [], columns: names.map(numeric), rows: [row] }, used);
  expect(match(["SPEND", "size", "age"], [1, 2, 3])).toEqual([[3, 1]]);
  expect(match(["c1", "c2"], [1, 2])).toEqual([[1, 2]]);
  expect(() => match(["c1", "c2", "c3"], [1, 2, 3])).toThrow(
    "3 columns, but the rows are clustered on 2",
  );
  expect(() => match(["c1", "c2"], [1, null])).toThrow(
    'Centre 1 of "c.csv" has no number in column "c2"',
  );
});

test("a column named __proto__ keeps its weight", () => {
  const { options } = plan({ columnWeights: { ["__proto__"]: 2 } }, [numeric("__proto__")]);
  expect(Object.entries(options.columnWeights)).toEqual([["__proto__", 2]]);
});
