import { afterAll, beforeAll } from "@jest/globals";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";

/** Gives the enclosing file the server that SPARK_REMOTE names, or else a local one of its own. */
export function useServer(): () => string {
  let server: LaunchedServer | undefined;
  beforeAll(async () => {
    if (!process.env.SPARK_REMOTE) server = await launchServer({ master: "local[2]" }, {});
  });
  afterAll(() => server?.stop());
  return () => server?.remote ?? String(process.env.SPARK_REMOTE);
}
