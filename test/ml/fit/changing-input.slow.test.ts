import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { CanopyKMeans, F, KMeans, KPrototypes, SpectralClustering } from "../../../src/index.js";
import { sum } from "../../../src/ml/numeric/arrays.js";
import { Gateway } from "../../connect/support/gateway.js";
import {
  describeWithSharedDisk,
  testRemote,
  useSpark,
  useTempFolder,
} from "../../support/index.js";
import { largeFrame, sizesOf, XY } from "../data.js";

const spark = useSpark();
const CHANGED = { name: "InputError", message: expect.stringMatching(/input changed.*Pin it/) };

describeWithSharedDisk("a write by another session in mid-fit", () => {
  let gateway: Gateway;
  beforeAll(async () => void (gateway = await new Gateway(testRemote()).start()));
  const fitting = useSpark(() => gateway.remote);
  afterAll(() => gateway.stop());
  const folder = useTempFolder();

  test.each([
    ["KMeans", "kernel", "iterate", KMeans],
    ["KMeans", "sql", "iterate", KMeans],
    ["CanopyKMeans", "kernel", "canopies", CanopyKMeans],
    ["KPrototypes", "kernel", "iterate", KPrototypes],
    ["SpectralClustering", "kernel", "neighbours", SpectralClustering],
    ["SpectralClustering", "sql", "sample", SpectralClustering],
  ])("is found by %s on the %s engine", async (name, engine, phase, Estimator) => {
    const path = folder(`${name}-${engine}`);
    const append = (rows) =>
      largeFrame(spark(), rows, 2).coalesce(1).write.mode("append").parquet(path);
    await append(60);
    // From the chosen phase on, the fit's queries wait until the write has ended.
    let written: Promise<void> | undefined;
    gateway.on.ExecutePlan = (call) => void Promise.resolve(written).then(() => call.forward());
    const onProgress = (progress) => void (progress.phase === phase && (written ??= append(90)));

    const estimator = new Estimator({ features: XY, k: 2, engine });
    const fit = estimator.fit(fitting().read.parquet(path), { onProgress });
    await expect(fit).rejects.toMatchObject(CHANGED);
  });
});

test("rows that differ at each read give a model of one read", async () => {
  const model = await new KMeans({ features: XY, k: 2 }).fit(
    largeFrame(spark(), 5000, 2).where(F.expr("double(reflect('java.lang.Math', 'random')) < 0.1")),
  );
  expect(model.summary.rows).toBeGreaterThan(300);
  expect(sum(sizesOf(model))).toBe(model.summary.rows);
});

test.each([10, 200])("%i categories that differ at each read are refused", async (rows) => {
  const frame = largeFrame(spark(), rows, 2).withColumn(
    "kind",
    F.expr("reflect('java.util.UUID', 'randomUUID')"),
  );
  const fit = new KPrototypes({ features: ["x", "kind"], k: 2 }).fit(frame);
  await expect(fit).rejects.toMatchObject(CHANGED);
});
