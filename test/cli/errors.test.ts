import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "@jest/globals";
import { useTempFolder } from "../support/index.js";
import { cli, sample, vacantRemote } from "./run-cli.js";

const temp = useTempFolder();
const CUSTOMERS = sample("customers.csv");
let remote: string;

beforeAll(async () => {
  remote = await vacantRemote();
  writeFileSync(temp("header.csv"), "a,b\n");
  writeFileSync(temp("words.csv"), "colour\nred\nblue\nred\nblue\n");
  writeFileSync(temp("centres.csv"), "visits,basket\n1,2\n3,4\n");
  writeFileSync(temp("damaged.json"), '{"format":');
  mkdirSync(temp("earlier"));
  writeFileSync(temp("earlier", "assignments.csv"), "x,y\n1,2\n3,5\n");
  symlinkSync(temp("earlier", "assignments.csv"), temp("link.csv"));
});

// No server listens at `remote`, so any other error was found before connecting.
describe("a mistake gets one line and code 2, before a server is needed", () => {
  test.each<[string, () => string[], RegExp]>([
    ["a missing file", () => [temp("absent.csv")], /no file or folder .*absent\.csv/],
    ["no rows", () => [temp("header.csv")], /has no rows/],
    ["an unknown column", () => [CUSTOMERS, "--columns", "visit"], /did you mean "visits"/],
    ["an unknown label", () => [CUSTOMERS, "--label", "kind"], /no column "kind"/],
    ["an unknown weighted column", () => [CUSTOMERS, "--column-weights", "z=2"], /no column "z"/],
    [
      "a weight for a column that is left out",
      () => [CUSTOMERS, "--label", "segment", "--column-weights", "segment=2"],
      /"segment", which is left out because it is the label/,
    ],
    ["T1 below T2", () => [CUSTOMERS, "--t1", "1", "--t2", "2"], /t1.*t2/i],
    [
      "no usable column",
      () => [temp("words.csv"), "--method", "kmeans"],
      /No column is left.*"colour"/,
    ],
    [
      "centres that lack a column",
      () => [CUSTOMERS, "--centres", temp("centres.csv")],
      /no column "discount_percent"/,
    ],
    [
      "an earlier result",
      () => [CUSTOMERS, "--out", temp("earlier")],
      /already exists and is not marked/,
    ],
    [
      "output over the input",
      () => [temp("link.csv"), "--out", temp("earlier"), "--overwrite"],
      /is an input/,
    ],
    [
      "a file as the folder",
      () => [CUSTOMERS, "--out", temp("words.csv", "out")],
      /words\.csv" is a file/,
    ],
    ["a cluster path as the folder", () => [CUSTOMERS, "--out", "hdfs:///out"], /--assignments/],
  ])("%s", async (_, args, message) => {
    const { code, stdout, stderr } = await cli("cluster", ...args(), "--remote", remote);
    expect(stderr).toMatch(/^error: .*\n$/);
    expect(stderr).toMatch(message);
    expect([code, stdout]).toEqual([2, ""]);
    expect(readdirSync(temp("earlier"))).toEqual(["assignments.csv"]);
    expect(readFileSync(temp("link.csv"), "utf8")).toBe("x,y\n1,2\n3,5\n");
  });

  test("a damaged model", async () => {
    const { code, stderr } = await cli("predict", temp("damaged.json"), CUSTOMERS);
    expect(stderr).toMatch(/^error: .*damaged\.json.*\n$/);
    expect(code).toBe(2);
  });
});

test("no server at the address gets one line without the token, code 1 and no folder", async () => {
  const args = [CUSTOMERS, "--remote", `${remote}/;token=hunter2`, "--out", temp("never")];
  const { code, stderr } = await cli("cluster", ...args);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toContain(remote.slice("sc://".length));
  expect(stderr).not.toContain("hunter2");
  expect(code).toBe(1);
  expect(readdirSync(temp())).not.toContain("never");
});
