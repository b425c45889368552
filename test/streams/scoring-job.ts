import { readdirSync } from "node:fs";
import { expect } from "@jest/globals";
import { F, KMeans, T, type Model, type SparkSession } from "../../src/index.js";
import { runProgram, sourceUrl, waitFor } from "../support/index.js";
import { arrive, idsIn, twoGroups, upTo } from "./arrivals.js";

const [FILES, ROWS_PER_FILE] = [6, 100];
/** Keeps each task writing for a while, so that a fault strikes in the middle of a batch. */
const PAUSE = "if(id % 50 = 49, java_method('java.lang.Thread', 'sleep', 400L), null)";

/** A saved model, a folder of files that take several batches, and the query that labels them. */
export class ScoringJob {
  private constructor(
    private readonly folder: string,
    private readonly model: Model,
  ) {}

  static async prepare(spark: SparkSession, folder: string) {
    for (const file of upTo(FILES)) {
      const start = file * ROWS_PER_FILE;
      arrive(`${folder}/in/${file}.json`, twoGroups(start, start + ROWS_PER_FILE));
    }
    const rows = spark.createDataFrame(twoGroups(0, 20));
    const model = await new KMeans({ k: 2, features: ["spend"] }).fit(rows);
    await model.save(`${folder}/model.json`);
    return new ScoringJob(folder, model);
  }

  start(spark: SparkSession) {
    const { folder } = this;
    const rows = spark.readStream
      .schema({ id: T.long, spend: T.double })
      .json(`${folder}/in`, { maxFilesPerTrigger: 2 });
    return this.model
      .transform(rows)
      .withColumn("pause", F.expr(PAUSE))
      .writeStream.trigger({ availableNow: true })
      .start(`${folder}/out`, { checkpointLocation: `${folder}/state` });
  }

  /** The same query in a process of its own, which waits for it. */
  async startInClient(remote: string) {
    const { child } = await runProgram(`
      import { connect, F, loadModel } from ${sourceUrl("index.ts")};
      const folder = ${JSON.stringify(this.folder)};
      const spark = await connect(${JSON.stringify(remote)});
      const rows = spark.readStream.schema("id long, spend double")
        .json(folder + "/in", { maxFilesPerTrigger: 2 });
      const query = await (await loadModel(folder + "/model.json")).transform(rows)
        .withColumn("pause", F.expr(${JSON.stringify(PAUSE)}))
        .writeStream.trigger({ processingTime: "1 hour" })
        .start(folder + "/out", { checkpointLocation: folder + "/state" });
      console.log(query.id);
      await query.awaitTermination();`);
    return child;
  }

  /** Resolves once a task has opened a file of this batch, which has not been committed. */
  async untilWriting(batch: number) {
    const count = (path: string, prefix: RegExp) => {
      try {
        return readdirSync(`${this.folder}/${path}`).filter((name) => prefix.test(name)).length;
      } catch {
        return 0;
      }
    };
    await waitFor(`batch ${batch} to write`, () => count("out", /^part-/) > 2 * batch);
    expect(count("state/commits", /^\d/)).toBeLessThan(FILES / 2);
  }

  async expectEachRowOnce(spark: SparkSession) {
    const written = spark.read.parquet(`${this.folder}/out`);
    expect(await idsIn(written)).toEqual(upTo(FILES * ROWS_PER_FILE));
    const odd = this.model.centres.findIndex(({ spend }) => Number(spend) > 50);
    expect(
      await written.where(`(cluster = ${odd}) <=> (id % 2 = 0) OR cluster IS NULL`).count(),
    ).toBe(0);
  }
}
