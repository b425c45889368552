import { expect, test } from "@jest/globals";
import { cli, cliJson, vacantRemote } from "../cli/run-cli.js";
import { restoreEnvironmentAfterEach, useSpark, useTempFolder } from "../support/index.js";

const spark = useSpark();
const temp = useTempFolder();
restoreEnvironmentAfterEach();

test("reports the server, the kernel and the differences from a preset", async () => {
  const diagnosis = await cliJson("doctor", "--preset", "thesis");
  const [{ version }] = await spark().sql("SELECT split(version(), ' ')[0] AS version").collect();

  expect(diagnosis).toMatchObject({
    ok: true,
    node: process.versions.node,
    server: { ok: true, version, master: await spark().conf.get("spark.master") },
    kernel: { ok: true, simd: true },
  });
  expect(diagnosis.tuning.settings).toContainEqual(
    expect.objectContaining({ key: "spark.sparkwright.storageLevel", state: "settable" }),
  );
  expect(diagnosis.tuning.restartFlags).toContain("--conf spark.memory.fraction=0.75");
});

test("prints a line for each finding, and never the token", async () => {
  const { code, stdout } = await cli("doctor", "--conf", "spark.memory.fraction=0.123");
  expect(code).toBe(0);
  expect(stdout).toMatch(/^Kernel +loads, and uses SIMD/m);
  expect(stdout).toMatch(/^spark\.memory\.fraction +0\.\d+, but 0\.123 is wanted: only a start/m);
  expect(stdout).not.toContain("token");
});

test("fails when the server does not answer, and still reports the rest", async () => {
  const { code, stdout } = await cli("doctor", "--remote", await vacantRemote());
  expect(code).toBe(1);
  expect(stdout).toMatch(/^Node +\d+\..*^Server +failed: .*127\.0\.0\.1/ms);
});

test("on a bare machine, says what to install and fetches nothing", async () => {
  process.env = { PATH: temp(), SPARKWRIGHT_CACHE_DIR: temp(), SPARKWRIGHT_STATE_DIR: temp() };
  const { code, stdout } = await cli("doctor");
  expect(code).toBe(1);
  expect(stdout).toMatch(/^Java +failed: Spark needs Java 17.*^Spark +none here/ms);
});
