import { describe, expect, test } from "@jest/globals";
import { CanopyKMeans } from "../../src/index.js";
import { BLOBS, blobs, numericColumns, sizesOf } from "../support/fits.js";
import { waitFor } from "../support/index.js";
import { useStandalone } from "../support/use-standalone.js";

// 1.28 GB of doubles, for two executors whose whole heaps come to 1.07 GB.
const ROWS = 8_000_000;
const WIDTH = 20;

describe.each([undefined, "tight-memory"])("with the preset %s", (preset) => {
  const { spark, ui, expectIdleAndEmpty } = useStandalone({ executorMemory: "512m", preset });

  test("data larger than the executors' memory spills, and the fit finishes", async () => {
    const estimator = new CanopyKMeans({ features: numericColumns(WIDTH) });
    const hasSpilled = async () => (await ui().caches()).some(({ diskUsed }) => diskUsed > 0);
    const [model] = await Promise.all([
      estimator.fit(blobs(spark(), ROWS, WIDTH)),
      waitFor("blocks on disk", hasSpilled, 500),
    ]);

    expect(sizesOf(model)).toEqual(Array(BLOBS).fill(ROWS / BLOBS));
    expect((await ui().executors()).map(({ isActive }) => isActive)).toEqual([true, true]);
    await expectIdleAndEmpty();
  });
});
