// The rates that docs/scoring.md gives. The fit is itself a sample, so each source is fitted anew.
import { expect, test } from "@jest/globals";
import { F, KMeans } from "../../src/index.js";
import { range } from "../../src/ml/numeric/arrays.js";
import { draw, shifted, SOURCES, withStrangers, type Source } from "../ml/model/sources.js";
import { useSpark } from "../support/index.js";
import { useServer } from "./use-server.js";

const spark = useSpark(useServer());
const [FITS, RUNS] = [Number(process.env.DRIFT_FITS ?? 1), 100];

const share = (flags: boolean[]): number => flags.filter(Boolean).length / flags.length;
const count = (flags: boolean[]): string => `${flags.filter(Boolean).length}/${flags.length}`;

function report(title: string, results: Record<string, boolean[]>): void {
  const parts = Object.entries(results)
    .filter(([, flags]) => flags.length > 0)
    .map(([name, flags]) => `${name} ${count(flags)}`);
  process.stdout.write(`${title}: ${parts.join(", ")}\n`);
}

const cases = Object.keys(SOURCES).flatMap((name) =>
  [300, 2000].map((rows) => [name, rows] as const),
);

test.each(cases)("%s, fitted on %d rows", async (name, fitted) => {
  const source: Source = SOURCES[name];
  const { column, stranger } = source;
  const found = { few: [], many: [], shift: [], group: [] };
  for (const fit of range(FITS)) {
    const seed = 1000 * (fitted + fit);
    const frame = spark().createDataFrame(draw(source, fitted, seed), source.schema as never);
    const model = await source.estimator(fit).fit(frame);
    const alarms = async (rows): Promise<boolean> =>
      (await model.drift(rows)).verdict === "drifted";
    // No more rows than these are ever compared.
    found.many.push(await alarms(draw(source, 20_000, seed + 999)));
    for (const run of range(RUNS)) {
      const rows = draw(source, 500, seed + 1 + run);
      found.few.push(await alarms(rows));
      if (column)
        found.shift.push((await model.drift(shifted(rows, column))).columns[0] === column);
      if (stranger) found.group.push(await alarms(withStrangers(rows, source, run)));
    }
  }
  report(`${name}, ${fitted}`, found);
  expect(share([...found.few, ...found.many])).toBeLessThan(0.05);
  // The error of a small fit can hide a new group, and among many columns a shift too.
  const ofSmallFit = name === "50 columns of noise" ? [] : [found.shift];
  const wanted = fitted < 1000 ? ofSmallFit : [found.shift, found.group];
  for (const caught of wanted.filter((flags) => flags.length > 0)) {
    expect(share(caught)).toBeGreaterThanOrEqual(0.95);
  }
});

test("five million rows on Spark", async () => {
  const rowsOf = (count: number, seed: number, { shift = 0, strangers = 0 } = {}) => {
    const drawn = spark()
      .range(count)
      .select({
        group: F.when(F.rand(seed).lt(strangers), 3).otherwise(
          F.floor(F.rand(seed + 100).multiply(3)),
        ),
      });
    return drawn.select({
      x: F.randn(seed + 200).plus(drawn.col("group").mod(2).multiply(8)),
      y: F.randn(seed + 300).plus(F.floor(drawn.col("group").divide(2)).multiply(8)),
      z: F.randn(seed + 400).plus(shift),
      weight: F.exp(F.randn(seed + 200)),
    });
  };
  const found = { same: [], shift: [], group: [] };
  const fits = [[500], [2000], [50_000], [50_000, "weight"]] as const;
  for (const [fit, [fitted, weightColumn]] of fits.entries()) {
    const seed = 100_000 * fit;
    const estimator = new KMeans({ features: ["x", "y", "z"], k: 3, weightColumn });
    const model = await estimator.fit(rowsOf(fitted, seed));
    const judge = (run: number, change = {}) => model.drift(rowsOf(5e6, seed + 1000 * run, change));
    for (const run of range(6)) found.same.push((await judge(1 + run)).verdict !== "stable");
    found.shift.push((await judge(8, { shift: 0.5 })).columns.join() === "z");
    found.group.push((await judge(9, { strangers: 0.05 })).verdict === "drifted");
  }
  report("5,000,000 rows", found);
  expect(share(found.same)).toBeLessThan(0.05);
  expect([share(found.shift), share(found.group)]).toEqual([1, 1]);
}, 600_000);
