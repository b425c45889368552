import { expect, test } from "@jest/globals";
import { BLOBS, blobs, METHODS } from "../support/fits.js";
import { useStandalone } from "../support/use-standalone.js";

const FITS = 50;
const { spark, ui, expectIdleAndEmpty } = useStandalone();

test(`${FITS} fits in a row leave no cached blocks and no views`, async () => {
  for (let index = 0; index < FITS; index++) {
    const rows = 2000 + index * BLOBS;
    const model = await METHODS[index % METHODS.length].fit(blobs(spark(), rows));
    expect(model.summary.rows).toBe(rows);
  }
  await expectIdleAndEmpty();
  expect((await ui().executors()).map(({ rddBlocks }) => rddBlocks)).toEqual([0, 0]);
});
