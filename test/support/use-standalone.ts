import { afterAll, beforeAll, expect } from "@jest/globals";
import type { SparkSession } from "../../src/index.js";
import type { ServerOptions } from "../../src/server/server-options.js";
import { useSpark } from "./hooks.js";
import { SparkUi } from "./spark-ui.js";
import { startStandalone, type StandaloneCluster } from "./standalone.js";
import { waitFor } from "./wait.js";

export interface OwnCluster {
  cluster(): StandaloneCluster;
  spark(): SparkSession;
  ui(): SparkUi;
  /** Within seconds, the server has no running job and no cache, and the session has no view. */
  expectIdleAndEmpty(): Promise<void>;
}

/** Gives the enclosing file or `describe` a cluster of its own, which its tests may damage. */
export function useStandalone(options: ServerOptions = {}): OwnCluster {
  let cluster: StandaloneCluster;
  beforeAll(async () => {
    cluster = await startStandalone(options);
  });
  const spark = useSpark(() => cluster.remote);
  afterAll(() => cluster.stop());

  const ui = () => new SparkUi(cluster.uiUrl);
  const isIdle = async () =>
    (await ui().runningJobs()).length === 0 &&
    (await ui().executors()).every(({ isActive, activeTasks }) => !isActive || activeTasks === 0);
  return {
    cluster: () => cluster,
    spark,
    ui,
    async expectIdleAndEmpty() {
      await waitFor("jobs and their tasks to end", isIdle, 15);
      await waitFor("caches to go", async () => (await ui().caches()).length === 0, 15);
      expect(await spark().sql("SHOW VIEWS").collect()).toEqual([]);
    },
  };
}
