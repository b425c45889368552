import { existsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { KMeans } from "sparkwright";
import { cacheFolder } from "../../../src/server/folders.js";
import { launchServer, type LaunchedServer } from "../../../src/server/launch.js";
import { freePort, LOOPBACK } from "../../../src/server/network.js";
import { run } from "../../../src/server/run.js";
import { testAssignments } from "../../publishing/cases.js";
import { arrive, csvOf, idsIn, twoGroups, upTo } from "../../streams/arrivals.js";
import { startFollowing } from "../../streams/following.js";
import { Daemons } from "../../support/daemons.js";
import { useSpark, useTempFolder } from "../../support/index.js";
import { fetchJars } from "../../support/maven.js";

const temp = useTempFolder();
let daemons: Daemons;
let server: LaunchedServer;

/** Starts moto, a server with S3's interface, and gives its address. */
async function startStore(): Promise<string> {
  const venv = join(cacheFolder(), "test-moto");
  const program = join(venv, "bin", "moto_server");
  if (!existsSync(program)) {
    await run("python3", ["-m", "venv", venv], { timeout: 120_000 });
    const packages = ["moto[s3]==5.2.7", "flask", "flask-cors"];
    await run(join(venv, "bin", "pip"), ["install", ...packages], { timeout: 480_000 });
  }
  const port = `${await freePort()}`;
  const store = await daemons.start("store", [program, "-H", LOOPBACK, "-p", port], {});
  await store.logs("Running on");
  const address = `http://${LOOPBACK}:${port}`;
  expect((await fetch(`${address}/bucket`, { method: "PUT" })).ok).toBe(true);
  return address;
}

beforeAll(async () => {
  daemons = await Daemons.create();
  const jars = await fetchJars("s3a", new URL("s3a.pom.xml", import.meta.url));
  // With a fixed endpoint, region and key, the connector asks no other host for them.
  process.env.AWS_EC2_METADATA_DISABLED = "true";
  const s3a = {
    endpoint: await startStore(),
    "endpoint.region": "us-east-1",
    "path.style.access": true,
    "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
    "access.key": "made-up-id",
    "secret.key": "made-up-key",
  };
  const settings = Object.entries(s3a).map(([key, value]) => [`spark.hadoop.fs.s3a.${key}`, value]);
  const conf = { "spark.driver.extraClassPath": `${jars}/*`, ...Object.fromEntries(settings) };
  server = await launchServer({ master: "local[2]", conf }, {});
});

const spark = useSpark(() => server.remote);

afterAll(async () => {
  await server?.stop();
  await daemons.stop();
});

testAssignments(spark, () => "s3a://bucket/data");

test("--follow replaces the part of a file that grew", async () => {
  const rows = spark().createDataFrame(twoGroups(0, 20));
  await (await new KMeans({ k: 2, features: ["spend"] }).fit(rows)).save(temp("model.json"));
  const out = "s3a://bucket/followed";
  const args = [temp("model.json"), temp("in"), "--assignments", out, "--remote", server.remote];
  for (const count of [5, 8]) {
    arrive(temp("in", "a.csv"), csvOf(0, count));
    const following = startFollowing(args);
    await following.prints(`${count} rows`);
    await following.stop();
    expect(await idsIn(spark().read.parquet(out))).toEqual(upTo(count));
  }
});
