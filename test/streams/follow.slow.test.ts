import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { cpSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "@jest/globals";
import fc from "fast-check";
import { KMeans } from "sparkwright";
import { headOf, markOf, startsAs } from "../../src/jobs/follow/file-head.js";
import { newPart } from "../../src/jobs/follow/parts.js";
import { cli, ROOT } from "../cli/run-cli.js";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { arrive, csvOf, idsIn, twoGroups, upTo } from "./arrivals.js";
import { startFollowing } from "./following.js";
import { seeded } from "../support/seeded.js";

const spark = useSpark();
const temp = useTempFolder();

test("a file starts as any of its beginnings did, and not as one that differs", () => {
  const text = fc.array(fc.constantFrom("a", "b", "\n", "\r\n"), { minLength: 1, size: "xlarge" });
  const head = (pieces: string[]) => headOf(Buffer.from(pieces.join("")));
  fc.assert(
    fc.property(text, text, (start, rest) => {
      const earlier = markOf(head(start));
      expect(startsAs(head([...start, ...rest]), earlier)).toBe(true);
      expect(startsAs(head(["c", ...start.slice(1), ...rest]), earlier)).toBe(false);
    }),
    seeded(),
  );
});

test("each file gets a part of its own, with a name that any disk takes", () => {
  const names = fc.uniqueArray(fc.string({ unit: "grapheme", minLength: 1, size: "large" }), {
    maxLength: 3,
  });
  fc.assert(
    fc.property(names, (all) => {
      const parts = all.map((name) => newPart(name, new Set()));
      expect(new Set(parts).size).toBe(all.length);
      for (const part of parts) expect(part).toMatch(/^[ -}]{1,200}$/);
    }),
    seeded(),
  );
  expect(newPart("a.csv", new Set(["a.csv", "a.csv~2"]))).toBe("a.csv~3");
});

describeWithSharedDisk("predict --follow", () => {
  beforeAll(async () => {
    const rows = spark().createDataFrame(twoGroups(0, 20));
    for (const k of [2, 3]) {
      await (await new KMeans({ k, features: ["spend"] }).fit(rows)).save(temp(`k${k}.json`));
    }
    mkdirSync(temp("in"));
  });
  const args = (model = "k2.json") => [temp(model), temp("in"), "--assignments", temp("out")];
  const written = () => spark().read.parquet(temp("out"), { mergeSchema: true });

  test("labels uncleaned files as predict does, and lets no bad one hold it up", async () => {
    arrive(temp("in", "1.csv"), csvOf(0, 10));
    const messy =
      "Export of May\r\n\r\n Spend ;ID;Note\r\n100,5;10;=A1\r\n0,5;11;\r\n0,25;12;x\r\n";
    const run = startFollowing(args());
    await run.prints("1.csv");
    arrive(temp("in", "2 [é].csv"), Buffer.from(`\ufeff${messy}`, "utf16le"));
    arrive(temp("in", "3.csv"), "id,other\n99,1\n");
    arrive(temp("in", "4.csv.part"), csvOf(90, 95));
    arrive(temp("in", "day=7", "5.json.gz"), gzipSync(JSON.stringify(twoGroups(13, 20))));
    await run.prints('2 [é].csv": 3 rows', '5.json.gz": 7 rows');
    const { stdout, stderr } = await run.stop();

    expect(stdout).toContain('1.csv": 10 rows (5 in cluster 0, 5 in cluster 1).');
    expect(stderr).toMatch(/Skipped ".*3.csv" until it changes: There is no column "spend"/);
    expect(await idsIn(written())).toEqual(upTo(20));
    const batch = await cli("predict", temp("k2.json"), temp("in", "2 [é].csv"));
    const clusters = batch.stdout.trim().split("\n").slice(1);
    const rows = await written().where("int(id) BETWEEN 10 AND 13").orderBy("id").collect();
    expect(rows.slice(0, 3).map(({ cluster }) => cluster)).toEqual(
      clusters.map((line) => Number(line.split(",").at(-2))),
    );
    expect(rows[0]).toMatchObject({ spend: "100,5", Note: "=A1", source_file: "2 [%C3%A9].csv" });
    expect(rows[3]).toMatchObject({ day: "7", source_file: "day=7/5.json.gz" });
  });

  test("resumes, and takes each row once from files that grew, moved or were replaced", async () => {
    const untouched = () => readdirSync(temp("out", "source_file=day%3D7%2F5.json.gz"));
    const before = untouched();
    const whole = csvOf(20, 30);
    arrive(temp("in", "3.csv"), whole.slice(0, whole.indexOf("\n25,") + 5));
    renameSync(temp("in", "2 [é].csv"), temp("in", "moved.csv"));
    arrive(temp("in", "1.csv"), csvOf(30, 35));
    const run = startFollowing([...args(), "--json"]);
    await run.prints('"rows":5', '"rows":6');
    appendFileSync(temp("in", "3.csv"), whole.slice(readFileSync(temp("in", "3.csv")).length));
    await run.prints('"rows":10');
    const { stdout, stderr } = await run.stop();

    const lines = stdout.trim().split("\n");
    expect(lines.map((line) => JSON.parse(line).rows)).toEqual([5, 6, 10]);
    expect(stderr).toMatch(/has 3 files already[^]*An earlier file had this name[^]*has changed/);
    expect(await idsIn(written())).toEqual(upTo(35));
    expect(untouched()).toEqual(before);
  });

  test("takes no row twice from a file that is copied away, or grows and is renamed", async () => {
    arrive(temp("in", "done", "3.csv"), readFileSync(temp("in", "3.csv")));
    appendFileSync(temp("in", "1.csv"), csvOf(35, 40).replace("id,spend\n", ""));
    renameSync(temp("in", "1.csv"), temp("in", "1-final.csv"));
    const run = startFollowing(args());
    await run.prints('3.csv" was labelled before', '1-final.csv": 10 rows');
    const bytes = readFileSync(temp("in", "1-final.csv"));
    rmSync(temp("in", "1-final.csv"));
    arrive(temp("in", "1-archived.csv"), bytes);
    await run.prints('1-archived.csv" was labelled before');
    await run.stop();
    expect(await idsIn(written())).toEqual(upTo(40));
  });

  test("knows a part that a killed run did not note, although its file is renamed", async () => {
    const entries = temp("out", "_checkpoint", "entries");
    const before = readdirSync(entries);
    arrive(temp("in", "6.csv"), csvOf(40, 45));
    const killed = startFollowing(args());
    await killed.prints("6.csv");
    await killed.stop();
    for (const run of readdirSync(entries).filter((name) => !before.includes(name))) {
      rmSync(`${entries}/${run}`, { recursive: true });
    }
    renameSync(temp("in", "6.csv"), temp("in", "7.csv"));
    const run = startFollowing(args());
    await run.prints('7.csv" was labelled before');
    await run.stop();
    expect(await idsIn(written())).toEqual(upTo(45));
  });

  test("starts anew only once the new assignments have rows", async () => {
    mkdirSync(temp("next"));
    arrive(temp("next", "bad.csv"), "id,other\n1,1\n");
    const run = startFollowing([...args("k3.json").with(1, temp("next")), "--overwrite"]);
    await run.prints("Skipped");
    expect(await idsIn(written())).toEqual(upTo(45));
    arrive(temp("next", "good.csv"), csvOf(0, 5));
    await run.prints('good.csv": 5 rows');
    await run.stop();
    expect(await idsIn(written())).toEqual(upTo(5));
    expect(readdirSync(temp()).filter((name) => name.startsWith("."))).toEqual([]);
  });

  test("takes no row twice from a file and its copy that are found together", async () => {
    for (const folder of [".", "done"]) arrive(temp("next", folder, "both.csv"), csvOf(5, 8));
    const run = startFollowing(args("k3.json").with(1, temp("next")));
    await run.prints('both.csv" was labelled before');
    await run.stop();
    expect(await idsIn(written())).toEqual(upTo(8));
  });

  test("resumes what a release without marks began, and replaces it only by the file", async () => {
    cpSync(`${ROOT}test/fixtures/follow/66b52db`, temp("older"), { recursive: true });
    const older = [temp("older", "model.json"), temp("older", "in"), "--assignments"];
    appendFileSync(temp("older", "in", "a.csv"), "6,3\n");
    renameSync(temp("older", "in", "b.csv"), temp("older", "in", "renamed.csv"));
    arrive(temp("older", "in", "c.csv"), csvOf(7, 9));
    const run = startFollowing([...older, temp("older", "out")]);
    await run.prints("has 2 files already", 'a.csv": 5 rows', "labelled before", 'c.csv": 2 rows');
    await run.stop();
    expect(await idsIn(spark().read.parquet(temp("older", "out")))).toEqual(upTo(9));

    const anew = await cli("predict", ...older, temp("older", "out"), "--follow", "--overwrite");
    expect([anew.code, anew.stderr]).toEqual([2, expect.stringContaining("is not marked")]);
  });

  test("refuses another model, and what it cannot follow or write", async () => {
    const refusals = [
      [args(), "was labelled by another model"],
      [args().slice(0, 2), "--follow writes to --assignments"],
      [args().with(1, temp("in", "1.csv")), "--follow needs a folder"],
      [args().with(1, `file://${temp("nowhere")}`), "--follow needs a folder"],
      [args().with(3, temp("older")), "already exists"],
      [[...args().with(3, temp("in")), "--overwrite"], "holds the input"],
    ] as const;
    for (const [given, message] of refusals) {
      const { code, stderr } = await cli("predict", ...given, "--follow");
      expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
    }
  });
});
