import { readFile, writeFile } from "node:fs/promises";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { ROOT } from "../cli/run-cli.js";
import { Daemons } from "../support/daemons.js";
import { describeIf, useTempFolder } from "../support/index.js";
import { composeUp, readServices } from "./hosts/compose.js";
import { canMakeHosts, runOn, type Host } from "./hosts/network.js";

const TOKEN = "for-this-test-only";
const REMOTE = `sc://connect:15002/;token=${TOKEN};allow_insecure_token=true`;
/** With a driver this small, so many rows reach the executors in several groups. */
const [DRIVER_MEMORY, ROWS] = ["640m", 120_000];
const GROUPS = 3;

test("the compose file starts nothing without a token, and publishes only the port that it guards", async () => {
  await expect(readServices({})).rejects.toThrow("SPARK_CONNECT_AUTHENTICATE_TOKEN");
  const services = await readServices({ SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN });
  expect(services.flatMap(([, { ports = [] }]) => ports)).toEqual(["127.0.0.1:15002:15002"]);
});

describeIf(canMakeHosts, "Linux's namespaces")("the compose file on separate hosts", () => {
  const temp = useTempFolder();
  let daemons: Daemons;
  let client: Host;

  beforeAll(async () => {
    daemons = await Daemons.create();
    client = await composeUp(daemons, {
      SPARK_CONNECT_AUTHENTICATE_TOKEN: TOKEN,
      SPARK_DRIVER_MEMORY: DRIVER_MEMORY,
    });
    const noise = (row: number, salt: number) => ((row * salt) % 10_007) / 5000;
    const lines = Array.from({ length: ROWS }, (_, row) => {
      const values = [7919, 6113, 4409, 2803].map((salt) => (row % GROUPS) * 20 + noise(row, salt));
      return `${values.map((value) => value.toFixed(4)).join(",")}\n`;
    });
    await writeFile(temp("rows.csv"), `a,b,c,d\n${lines.join("")}`);
  });
  afterAll(() => daemons.stop());

  function sparkwright(...args: string[]) {
    const shell = ["env", "--ignore-environment", `--chdir=${ROOT}`, `TMPDIR=${temp()}`];
    const node = [process.execPath, "--import", "tsx", "src/cli/main.ts"];
    return runOn(client, [...shell, `SPARK_REMOTE=${REMOTE}`, ...node, ...args], 500_000);
  }

  async function expectPlantedGroups(file: string) {
    const [header, ...lines] = (await readFile(file, "utf8")).trim().split("\n");
    const column = header.split(",").indexOf("cluster");
    const labels = lines.map((line) => line.split(",")[column]);
    expect([labels.length, new Set(labels).size]).toEqual([ROWS, GROUPS]);
    expect(labels.every((label, row) => label === labels[row % GROUPS])).toBe(true);
    return labels.slice(0, GROUPS);
  }

  test("admits nobody without the token", async () => {
    const { stderr } = await sparkwright("sql", "SELECT 1", "--remote", "sc://connect:15002");
    expect(stderr).toContain("refused access");
  });

  test("does not see the client's files", async () => {
    const { stderr } = await sparkwright("sql", `SELECT * FROM csv.\`${temp("rows.csv")}\``);
    expect(stderr).toContain("PATH_NOT_FOUND");
  });

  test("clusters the client's file, and a stored model labels rows on the cluster", async () => {
    const fit = await sparkwright("cluster", temp("rows.csv"), "--out", temp("out"));
    expect(fit).toMatchObject({ succeeded: true });
    const labels = await expectPlantedGroups(temp("out", "assignments.csv"));

    const [fresh, labelled] = ["fresh", "labelled"].map(
      (name) => `file:///opt/spark/work-dir/${name}`,
    );
    const columns = ["a", "b", "c", "d"].map((name) => `double(id % ${GROUPS} * 20 + 1) ${name}`);
    const rows = `SELECT ${columns.join(", ")} FROM range(30)`;
    await sparkwright("sql", `INSERT OVERWRITE DIRECTORY '${fresh}' USING parquet ${rows}`);
    const model = temp("out", "model.json");
    const predict = await sparkwright("predict", model, fresh, "--assignments", labelled);
    expect(predict).toMatchObject({ succeeded: true });
    const query = `SELECT DISTINCT double(a) a, string(cluster) label FROM parquet.\`${labelled}\` ORDER BY a`;
    const { stdout } = await sparkwright("sql", query, "--json");
    expect(JSON.parse(stdout)).toEqual(labels.map((label, at) => ({ a: at * 20 + 1, label })));
  });
});
