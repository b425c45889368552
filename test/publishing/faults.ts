import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, expect, test } from "@jest/globals";
import { KMeans, predict, type SparkSession } from "sparkwright";
import { Random } from "../../src/ml/numeric/random.js";
import { spawnScript } from "../cli/run-cli.js";
import { twoGroups } from "../streams/arrivals.js";
import { useTempFolder } from "../support/index.js";

/** Each input's rows name it, and their number differs, so a mix or a part shows. */
const ROWS = { old: 3000, new: 4000, rival: 5000 };
type Input = keyof typeof ROWS;

/** Kills and races real `predict` processes that write both `--out` and `--assignments`. */
export function testPublishingFaults(
  spark: () => SparkSession,
  remote: () => string,
  rounds: number,
): void {
  const temp = useTempFolder();
  const [out, assignments] = [() => temp("results", "out"), () => temp("results", "rows")];
  const inputsDigest = () =>
    readdirSync(temp("in"))
      .reduce((hash, name) => hash.update(readFileSync(temp("in", name))), createHash("sha256"))
      .digest("hex");
  let untouched: string;

  const start = (input: Input, ...flags: string[]) =>
    spawnScript("src/cli/main.ts", [
      ...["predict", temp("in", "model.json"), temp("in", `${input}.csv`), "--remote", remote()],
      ...["--out", out(), "--assignments", assignments(), ...flags],
    ]);
  const runHere = (input: Input) =>
    predict(temp("in", "model.json"), temp("in", `${input}.csv`), {
      ...{ spark: spark(), out: out(), assignments: assignments(), overwrite: true },
    });

  /** The input whose whole result lies in each place, if any does. */
  async function results(): Promise<(string | undefined)[]> {
    expect(inputsDigest()).toBe(untouched);
    const present = ["assignments.csv", "summary.json"].map((name) => `${out()}/${name}`);
    expect(existsSync(present[0])).toBe(existsSync(present[1]));
    let local: string | undefined;
    if (existsSync(present[0])) {
      const [lines, summary] = present.map((path) => readFileSync(path, "utf8"));
      const rows = lines.trim().split("\n").slice(1);
      local = rows[0].split(",")[0];
      expect([rows.length, JSON.parse(summary).rows]).toEqual([ROWS[local], ROWS[local]]);
    }
    if (!existsSync(assignments())) return [local, undefined];
    const groups = await spark().read.parquet(assignments()).groupBy("input").count().collect();
    const { input } = groups[0];
    expect(groups).toEqual([{ input, count: BigInt(ROWS[String(input)]) }]);
    return [local, String(input)];
  }

  const hasDraft = () => existsSync(temp("results", ".sparkwright-aside-rows"));
  async function untilDraft(ended: Promise<unknown>) {
    let hasEnded = false;
    void ended.then(() => (hasEnded = true));
    while (!hasDraft() && !hasEnded) await sleep(2);
  }

  let writingMs: number;
  beforeAll(async () => {
    mkdirSync(temp("in"));
    for (const [name, count] of Object.entries(ROWS)) {
      const lines = twoGroups(0, count).map(({ spend }) => `${name},${spend}\n`);
      writeFileSync(temp("in", `${name}.csv`), `input,spend\n${lines.join("")}`);
    }
    const rows = spark().createDataFrame(twoGroups(0, 20));
    const model = await new KMeans({ k: 2, features: ["spend"] }).fit(rows);
    await model.save(temp("in", "model.json"));
    untouched = inputsDigest();

    await runHere("old");
    const { ended } = start("new", "--overwrite");
    await untilDraft(ended);
    const startedAt = performance.now();
    expect(await ended).toMatchObject({ code: 0 });
    writingMs = performance.now() - startedAt;
  });

  test.each([
    ["an earlier result", "old", 1],
    ["no earlier result", undefined, 2],
  ])("a kill over %s leaves that, or the new one", async (_, earlier, seed) => {
    const random = new Random(seed);
    for (let round = 0; round < rounds; round++) {
      if (!earlier) rmSync(temp("results"), { recursive: true, force: true, maxRetries: 5 });
      else await runHere("old");
      const { child, ended } = start("new", "--overwrite");
      // Before its first draft a run has changed nothing, so the kills fall after that.
      await untilDraft(ended);
      await sleep(random.below(Math.ceil(writingMs)));
      child.kill(random.below(4) === 0 ? "SIGTERM" : "SIGKILL");
      await ended;
      for (const found of await results()) expect([earlier, "new"]).toContain(found);
    }
    await runHere("old");
    expect(await results()).toEqual(["old", "old"]);
    expect(readdirSync(temp("results")).sort()).toEqual(["out", "rows"]);
    expect(readdirSync(out()).sort()).toEqual([
      ".sparkwright-result",
      "assignments.csv",
      "drift.html",
      "summary.json",
    ]);
  });

  test("two runs at once leave the result of one that succeeded, in both places", async () => {
    for (let round = 0; round < rounds; round++) {
      const flags = round % 2 === 0 ? ["--overwrite"] : [];
      if (round % 4 !== 0) rmSync(temp("results"), { recursive: true });
      const inputs = ["new", "rival"] as const;
      const ends = await Promise.all(inputs.map((input) => start(input, ...flags).ended));
      const winners = inputs.filter((_, at) => ends[at].code === 0);
      expect(winners).toHaveLength(flags.length + 1);
      const [local, onCluster] = await results();
      expect(winners).toContain(local);
      expect(onCluster).toBe(local);
    }
  });
}
