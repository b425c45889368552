import { copyFile, readdir, readFile, writeFile } from "node:fs/promises";
import { inspect } from "node:util";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { cluster, predict } from "../../src/index.js";
import { cli } from "../cli/run-cli.js";
import { testRemote, useSpark, useTempFolder } from "../support/index.js";

// Everything that must stay where it is holds a mark.
const SECRET = /Zsecret\w*/g;
const IGNORED = /Zignored\w*/g;
const NAME = /Zname\w*/g;
/** The numbers of one row, far from all others. */
const FAR_ROW = ["98765.4321", "87654.3219"];

const temp = useTempFolder();
const spark = useSpark();
const token = () => /token=(\w+)/.exec(testRemote())?.[1] ?? "no token";
const found = (text: string, ...marks: RegExp[]) => marks.flatMap((mark) => text.match(mark) ?? []);

const HEADER = "x,y,customer,note,pay";
/** Each customer comes twice, as a category would. */
const line = (row: number) =>
  `${(row % 3) * 20 + (row % 7) / 10},${(row % 3) * 20 + (row % 11) / 10},Zname${row % 150},Zignored${row % 4},${row === 9 ? "ZignoredPay" : row % 13}`;
const lines = (count: number) => Array.from({ length: count }, (_, row) => line(row));
const CONF = [
  "spark.hadoop.fs.s3a.secret.key=ZsecretKey",
  "spark.executorEnv.WAREHOUSE=ZsecretVariable",
  "spark.driver.extraJavaOptions=-Ddb.password=ZsecretOption",
  "spark.app.url=jdbc:none://me:ZsecretUser@127.0.0.1:1/db?password=ZsecretQuery",
].flatMap((setting) => ["--conf", setting]);

beforeAll(async () => {
  const far = `${FAR_ROW.join()},ZnameFar,ZignoredFar,1`;
  await writeFile(temp("rows.csv"), [HEADER, ...lines(300), far].join("\n"));
  await copyFile(temp("rows.csv"), temp("ZsecretKey.csv"));
});

describe("a job that succeeds", () => {
  test.each([
    ["a local file", () => temp("rows.csv"), []],
    ["a spectral fit", () => temp("rows.csv"), ["--method", "scos"]],
    ["a path on the cluster that holds a secret", () => `file://${temp("ZsecretKey.csv")}`, []],
  ])("leaves the marks of %s only in the labelled rows", async (name, input, flags) => {
    const out = temp(name);
    const { code, stdout, stderr } = await cli(
      ...["cluster", input(), "--ignore", "note,pay", "--out", out, "--remote", testRemote()],
      ...[...CONF, ...flags],
    );
    expect({ code, stderr }).toMatchObject({
      code: 0,
      stderr: expect.stringContaining("[hidden]"),
    });
    const written = (await readdir(out)).filter((file) => file !== "assignments.csv");
    expect(written).toEqual(expect.arrayContaining(["model.json", "report.html", "summary.json"]));
    const files = await Promise.all(written.map((file) => readFile(`${out}/${file}`, "utf8")));

    for (const text of [stdout, stderr, ...files]) {
      expect(found(text, SECRET, IGNORED)).toEqual([]);
      expect(text).not.toContain(token());
    }
    const model = files[written.indexOf("model.json")];
    expect(found(model + stderr, NAME)).toEqual([]);
    expect(FAR_ROW.filter((number) => model.includes(number))).toEqual([]);
  });
});

describe("a job that fails, or warns of its input, quotes no row", () => {
  const json = (row: number) =>
    JSON.stringify({ note: "Zignored", customer: `Zname${row}`, x: row % 3, y: row % 5 });
  const arff = [
    "@relation r",
    ...["note string", "x numeric", "y numeric"].map((one) => `@attribute ${one}`),
    "@data",
  ];
  const inputs: [string, string[]][] = [
    ["long.csv", [HEADER, ...lines(30), `${line(1)},more,Zname`, ...lines(30)]],
    ["short.csv", [HEADER, ...lines(30), "Zname,Zignored", ...lines(30)]],
    ["ragged.csv", [HEADER, ...lines(30), ...lines(30).map((one) => `${one},more`)]],
    ["quote.csv", [HEADER, ...lines(30), '1,2,Zname,"Zignored', ...lines(30)]],
    ["total.csv", [HEADER, "1,2,Zname,Zignored,1", "3,5,Zname,Zignored,1", "4,7,Total,Zignored,2"]],
    ["broken.jsonl", [json(0), json(1), json(2).slice(0, -3), json(3)]],
    ["broken.json", ["[", `${json(0)},`, json(1).replace(',"x"', ' "x"'), "]"]],
    ["wide.arff", [...arff, "Zignored,1,2", "Zignored,1,2,Zname"]],
  ];

  test.each(inputs)("%s", async (name, content) => {
    await writeFile(temp(name), content.join("\n"));
    // The centres are missing, so that even a job whose input can be read ends before Spark.
    const flags = ["--columns", "x,y", "--centres", temp("absent.csv")];
    const { code, stdout, stderr } = await cli("cluster", temp(name), ...flags);
    expect(code).toBe(2);
    expect(found(stdout + stderr, IGNORED, NAME)).toEqual([]);
  });
});

describe("an error, with its stack, causes and parameters, holds no secret", () => {
  const told = async (failing: Promise<unknown>) => {
    const error = await failing.then(
      () => undefined,
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(Error);
    return inspect(error, { depth: 20, getters: true, showHidden: true });
  };
  const url = "jdbc:none://127.0.0.1:1/db;user=me;password=ZsecretJdbc";

  test.each<[string, () => Promise<unknown>]>([
    [
      "a job's URL",
      () => cluster("none://me:ZsecretA@127.0.0.1:1/a?sig=ZsecretB", { spark: spark() }),
    ],
    ["a model's URL", () => predict("none://me:ZsecretC@127.0.0.1:1/m.json", temp("rows.csv"))],
    [
      "an option of the wrong kind",
      () => cluster("a.csv", { conf: "db.password=ZsecretD" as never }),
    ],
    [
      "a JDBC URL",
      () => spark().read.format("jdbc").load([], { url, dbtable: "t", driver: url }).count(),
    ],
    // Spark quotes these by themselves, so only their values give them away.
    [
      "a reader's option",
      () => spark().read.option("password", "ZsecretE").format("ZsecretE").load().count(),
    ],
    [
      "a writer's option",
      () => spark().range(1).write.option("apiKey", "ZsecretF").format("ZsecretF").save(),
    ],
    [
      "a setting",
      () =>
        spark().conf.set({ "db.token": "ZsecretG", "spark.sql.shuffle.partitions": "ZsecretG" }),
    ],
    [
      "a statement",
      () => spark().sql("CREATE TABLE t USING jdbc OPTIONS (password 'ZsecretH' oops)").collect(),
    ],
  ])("%s", async (_name, fail) => {
    const text = await told(fail());
    expect(text).toContain("[hidden]");
    expect(found(text, SECRET)).toEqual([]);
  });

  test.each([
    [["cluster", "a.csv", "--conf", "spark.db.password", "ZsecretI"]],
    [["cluster", "a.csv", "--conf", "db.password=ZsecretJ"]],
    [["cluster", "a.csv", "sc://127.0.0.1:1/;token=ZsecretK"]],
    [["s3a://key:ZsecretL@bucket/a"]],
    [["doctor", "--remote", "sc://127.0.0.1:1/token=ZsecretM"]],
  ])("nor does the command line %j", async (args) => {
    const { code, stdout, stderr } = await cli(...args);
    expect(code).toBe(2);
    expect(found(stdout + stderr, SECRET)).toEqual([]);
  });
});
