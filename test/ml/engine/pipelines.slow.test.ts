import { status } from "@grpc/grpc-js";
import { afterAll, beforeAll, describe, expect, jest, test } from "@jest/globals";
import { F, type Column, type SparkSession } from "../../../src/dataframe/index.js";
import { CanopyKMeans, KMeans, KPrototypes, type Model } from "../../../src/ml/index.js";
import { Gateway } from "../../connect/support/gateway.js";
import { testRemote, useSpark } from "../../support/index.js";
import { expectClose, type EngineName } from "./harness.js";

const features = ["x", "y"];

/** Groups of a half, a third and a sixth of the rows, each in a square of side `spread`. */
function groups(spark: SparkSession, rows: number, spread: number) {
  const id: Column = F.col("id");
  const group = F.when(id.mod(6).lt(3), 0).when(id.mod(6).lt(5), 1).otherwise(2);
  const noise = (salt: number) => F.pmod(F.xxhash64(id, salt), 2 ** 30).divide(2 ** 30 / spread);
  return spark.range(0, rows, 1, 2).select("id", {
    x: group.multiply(10).plus(noise(1)),
    y: group.mod(2).multiply(10).plus(noise(2)),
    kind: F.when(noise(3).lt(0.7 * spread), group)
      .otherwise(3)
      .cast("string"),
  });
}

function expectSameFit({ summary: sql }: Model, { summary: kernel }: Model) {
  expect([sql.engine, kernel.engine]).toEqual(["sql", "kernel"]);
  const { k, rows, cost, clusters } = kernel;
  expectClose(sql, { k, rows, cost, clusters }, 1e-10);
}

describe("the two engines", () => {
  const spark = useSpark();
  const fitBoth = async (fit: (engine: EngineName) => Promise<Model>) => {
    const [sql, kernel] = [await fit("sql"), await fit("kernel")];
    expectSameFit(sql, kernel);
    return [sql, kernel];
  };

  test("take the same steps of K-means, on more rows than the sample holds", async () => {
    const frame = groups(spark(), 36_000, 14);
    const options = {
      features,
      centres: [
        [0, 0],
        [1, 1],
        [30, 5],
      ],
      maxIterations: 2,
    };
    const [sql, kernel] = await fitBoth((engine) => new KMeans({ ...options, engine }).fit(frame));

    expect(kernel.summary.passes).toBeGreaterThan(2);
    expectClose(sql.summary.costs, kernel.summary.costs);
  });

  test("give the same Canopy K-means, with pruning", async () => {
    const frame = groups(spark(), 600, 2);
    const options = { features, t1: 6, t2: 4, pruning: true };
    const [sql] = await fitBoth((engine) => new CanopyKMeans({ ...options, engine }).fit(frame));

    expect(sql.summary.clusters.map(({ size }) => size)).toEqual([300, 200, 100]);
  });

  test("give the same K-prototypes from chunks, and label rows alike", async () => {
    const frame = groups(spark(), 600, 14);
    const options = {
      features: [...features, "kind"],
      k: 4,
      chunks: 3,
      strategy: "paper" as const,
      maxIterations: 4,
    };
    const models = await fitBoth((engine) => new KPrototypes({ ...options, engine }).fit(frame));

    for (const model of models) {
      const labelled = await model.transform(frame).collect();
      expect(labelled).toHaveLength(600);
      expectClose(
        labelled,
        labelled.map((row) => models[1].assign(row)),
        1e-10,
      );
    }
  });
});

describe("on a server that refuses jars", () => {
  let gateway: Gateway;
  beforeAll(async () => {
    gateway = await new Gateway(testRemote()).start();
    gateway.on.AddArtifacts = (call) => call.fail(status.PERMISSION_DENIED, "No jars here");
  });
  const spark = useSpark(() => gateway.remote);
  afterAll(() => gateway.stop());

  test("auto fits and transforms with the SQL engine, and warns", async () => {
    const frame = groups(spark(), 600, 2);
    const model = await new KMeans({ features, k: 3 }).fit(frame);
    const warning = expect.stringMatching(/cannot run the kernel .*No jars here.*SQL engine/);
    expect(model.summary).toMatchObject({ engine: "sql", warnings: [warning] });
    expect(model.summary.clusters.map(({ size }) => size)).toEqual([300, 200, 100]);

    const emitWarning = jest.spyOn(process, "emitWarning").mockImplementation(() => undefined);
    const labelled = await model.transform(frame).collect();
    expect(emitWarning.mock.calls).toEqual([[warning, "SparkwrightWarning"]]);
    emitWarning.mockRestore();
    expect(labelled).toHaveLength(600);
    expectClose(
      labelled,
      labelled.map((row) => model.assign(row)),
    );
  });

  test("kernel fails, with the cause and the way out", async () => {
    const fit = new KMeans({ features, k: 3, engine: "kernel" }).fit(groups(spark(), 600, 2));
    await expect(fit).rejects.toThrow(
      /cannot run the kernel .*No jars here.*The engine "sql" needs none/,
    );
  });

  test("sql does not warn", async () => {
    const model = await new KMeans({ features, k: 1, engine: "sql" }).fit(groups(spark(), 6, 2));
    expect(model.summary.warnings).toEqual([]);
  });
});
