import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { useTempFolder } from "../support/index.js";
import { sample, spawnScript } from "./run-cli.js";

const MAIN = "src/cli/main.ts";
const LONG_QUERY = "SELECT id FROM range(0, 20000000, 1, 100)";
const temp = useTempFolder();

test("clusters standard input, prints only JSON, and leaves no temporary file", async () => {
  const env = { ...process.env, TMPDIR: temp() };
  const { child, ended } = spawnScript(MAIN, ["cluster", "-", "--label", "segment", "--json"], env);
  child.stdin.end(readFileSync(sample("customers.csv")));
  const { code, stdout, stderr } = await ended;
  expect([code, stderr]).toEqual([0, ""]);
  expect(JSON.parse(stdout)).toMatchObject({ rows: 600, k: 4 });
  expect(readdirSync(temp()).filter((name) => !name.startsWith("tsx"))).toEqual([]);
});

test("ends quietly when the reader of its output leaves", async () => {
  const { child, ended } = spawnScript(MAIN, ["sql", LONG_QUERY, "--json"]);
  await once(child.stdout, "data");
  child.stdout.destroy();
  expect(await ended).toMatchObject({ code: 0, stderr: "" });
});

test("Ctrl-C ends a running query, and then the process by that signal", async () => {
  const { child, ended } = spawnScript(MAIN, ["sql", LONG_QUERY, "--json"]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await ended).toMatchObject({ signal: "SIGINT", stderr: "error: Interrupted\n" });
});
