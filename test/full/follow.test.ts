import { appendFileSync, mkdirSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { KMeans } from "sparkwright";
import { Random } from "../../src/ml/numeric/random.js";
import { spawnScript } from "../cli/run-cli.js";
import { arrive, csvOf, idsIn, twoGroups, upTo } from "../streams/arrivals.js";
import { startFollowing } from "../streams/following.js";
import { useSpark, useTempFolder } from "../support/index.js";
import { useServer } from "./use-server.js";

const remote = useServer();
const spark = useSpark(remote);
const temp = useTempFolder();

beforeAll(async () => {
  const rows = spark().createDataFrame(twoGroups(0, 20));
  for (const k of [2, 3]) {
    await (await new KMeans({ k, features: ["spend"] }).fit(rows)).save(temp(`k${k}.json`));
  }
});

describe.each([
  ["this machine", ""],
  ["the cluster", "file://"],
])("following a folder on %s", (_, scheme) => {
  function inbox(name: string, output = "out") {
    const path = (...names: string[]) => temp(`${name} ${scheme.length}`, ...names);
    mkdirSync(path("in"), { recursive: true });
    const args = (model = "k2.json") => [
      ...[temp(model), scheme + path("in")],
      ...["--assignments", path(output), "--remote", remote()],
    ];
    return { path, args, written: () => spark().read.parquet(path(output), { mergeSchema: true }) };
  }

  test("loses and doubles no row, whenever it is killed", async () => {
    const { path, args, written } = inbox("killed");
    const random = new Random(1);
    let rows = 0;
    for (const round of upTo(6)) {
      // One file of each round takes long enough to write that a restart overlaps its job.
      for (const [file, size] of [10, 10, 120_000, 10].entries()) {
        arrive(path("in", `${round}-${file}.csv`), csvOf(rows, (rows += size)));
      }
      const words = ["predict", ...args(), "--follow", "--settle", "0"];
      const { child, ended } = spawnScript("src/cli/main.ts", words);
      await new Promise((resolve) => child.stderr.once("data", resolve));
      await sleep(random.below(6000));
      child.kill("SIGKILL");
      expect(await ended).toMatchObject({ signal: "SIGKILL" });
    }
    arrive(path("in", "last.csv"), csvOf(rows, (rows += 10)));
    const run = startFollowing(args());
    await run.prints("last.csv");
    expect((await run.stop()).stderr).not.toContain("warning");
    const counts = await written().selectExpr("count(*) all", "count(DISTINCT id) ids").first();
    expect(counts).toEqual({ all: BigInt(rows), ids: BigInt(rows) });
  });

  test("waits for files that are half written, and takes a large one that grows", async () => {
    const { path, args, written } = inbox("halves");
    const rows = spark().createDataFrame(twoGroups(0, 10)).coalesce(1);
    await rows.write.parquet(path("made"));
    const [made] = await spark().read.parquet(path("made")).inputFiles();
    const parquet = readFileSync(new URL(made));
    arrive(path("in", "day=3", "a [1].parquet"), parquet.subarray(0, 100));
    arrive(path("in", "b.csv"), csvOf(10, 20));
    const run = startFollowing(args());
    await run.prints('b.csv": 10 rows', 'a [1].parquet" until it changes');

    appendFileSync(path("in", "day=3", "a [1].parquet"), parquet.subarray(100));
    // The padding takes the file past the size that the client fetches and reads itself.
    const rest = csvOf(20, 50_000).replace("id,spend\n", "");
    appendFileSync(path("in", "b.csv"), rest.replaceAll("\n", `${" ".repeat(180)}\n`));
    await run.prints('a [1].parquet": 10 rows', "49,990 rows");
    expect(await run.stop()).toMatchObject({ code: 0 });
    const counts = await written()
      .selectExpr("count(*) all", "count(DISTINCT int(double(id))) ids", "count(day) days")
      .first();
    expect(counts).toEqual({ all: 50_000n, ids: 50_000n, days: 10n });
  });

  test("writes CSV inside the folder, gives way to a second run, and starts anew", async () => {
    const { path, args } = inbox("second", "in/out.csv");
    const written = () => spark().read.csv(path("in", "out.csv"), { header: true });
    arrive(path("in", "a.csv"), csvOf(0, 10));
    const first = startFollowing(args());
    await first.prints("a.csv");
    const second = startFollowing(args());
    expect(await first.ended).toMatchObject({
      code: 1,
      stderr: expect.stringMatching("taken over"),
    });
    arrive(path("in", "b.csv"), "spend,id\n100,10\n0,11\n");
    await second.prints("b.csv");
    expect((await second.stop()).stdout.trim().split("\n")).toHaveLength(1);
    expect(await idsIn(written())).toEqual(upTo(12));

    const anew = startFollowing([...args("k3.json"), "--overwrite"]);
    await anew.prints("a.csv", "b.csv");
    await anew.stop();
    expect(await idsIn(written())).toEqual(upTo(12));
    expect(await written().select("cluster").distinct().count()).toBe(3);
  });

  test("leaves a file alone until it has stopped changing", async () => {
    const { path, args } = inbox("slow");
    arrive(path("in", "a.csv"), csvOf(0, 1));
    const run = startFollowing([...args(), "--settle", "5"]);
    for (const id of upTo(100)) {
      appendFileSync(path("in", "a.csv"), `${id + 1},0\n`);
      await sleep(100);
    }
    await run.prints("a.csv");
    expect((await run.stop()).stdout).toMatch(/^[^\n]*101 rows[^\n]*\n$/);
  });
});
