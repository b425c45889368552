import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import {
  AnalyzePlanRequestSchema,
  ConfigRequestSchema,
  ExecutePlanRequestSchema,
} from "../../src/connect/generated/spark/connect/base_pb.js";
import { cluster, KMeans } from "../../src/index.js";
import { BLOBS, blobs, numericColumns, sizesOf } from "../support/fits.js";
import { testRemote, useSpark, useTempFolder } from "../support/index.js";
import { Gateway } from "./support/gateway.js";

const ROWS = 500;
const features = numericColumns(4);
const temp = useTempFolder();

/** Real Spark, behind a gateway that refuses every request that holds one of these words. */
function useServerWithout(...features: string[]) {
  let gateway: Gateway;
  beforeAll(async () => {
    gateway = await new Gateway(testRemote()).start();
    const objection = (json: string) => {
      const used = features.find((feature) => json.includes(`"${feature}"`));
      return used && `${used} is not supported here`;
    };
    gateway.on.AnalyzePlan = (call) => void call.screen(AnalyzePlanRequestSchema, objection);
    gateway.on.ExecutePlan = (call) => void call.screen(ExecutePlanRequestSchema, objection);
    gateway.on.Config = (call) => void call.screen(ConfigRequestSchema, objection);
  });
  const spark = useSpark(() => gateway.remote);
  afterAll(() => gateway.stop());
  return spark;
}

describe("a server that takes the jar, but maps no partitions", () => {
  const spark = useServerWithout("mapPartitions");

  test("fits with the SQL engine, and says why", async () => {
    const model = await new KMeans({ features, k: BLOBS }).fit(blobs(spark(), ROWS));
    expect(sizesOf(model)).toEqual(Array(BLOBS).fill(ROWS / BLOBS));
    expect(model.summary).toMatchObject({
      engine: "sql",
      warnings: [expect.stringMatching(/cannot run the kernel .*mapPartitions is not supported/)],
    });
  });
});

describe("a serverless one, with no caches, file names or unknown settings", () => {
  const spark = useServerWithout("persist", "input_file_name", "spark.sparkwright.storageLevel");

  test("clusters a folder that it reads itself", async () => {
    const folder = `file://${temp("rows")}`;
    await blobs(spark(), ROWS)
      .select(...features)
      .write.csv(folder, { header: true });
    const { model, summary } = await cluster(folder, { spark: spark(), k: BLOBS });
    expect(sizesOf(model)).toEqual(Array(BLOBS).fill(ROWS / BLOBS));
    expect(summary.warnings).toContainEqual(expect.stringMatching(/refused to cache .*persist/));
  });
});
