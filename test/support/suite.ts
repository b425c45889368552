import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startStandalone } from "./standalone.js";

/** Starts the cluster that all test files use, unless SPARK_REMOTE names one. Returns the undoing. */
export async function setUpSuite(): Promise<() => Promise<void>> {
  // No test may find, or stop, the developer's own warm server.
  const stateFolder = await mkdtemp(join(tmpdir(), "sparkwright-state-"));
  process.env.SPARKWRIGHT_STATE_DIR = stateFolder;

  const cluster = process.env.SPARK_REMOTE ? undefined : await startStandalone();
  if (cluster) {
    process.env.SPARK_REMOTE = cluster.remote;
    process.env.SPARKWRIGHT_TEST_MASTER = cluster.master;
    process.env.SPARKWRIGHT_TEST_UI = cluster.uiUrl;
  }
  return async () => {
    await cluster?.stop();
    await rm(stateFolder, { recursive: true, force: true });
  };
}
