import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "@jest/globals";
import type { SparkSession } from "../../src/dataframe/index.js";

/** The connection string of the server under test. It may hold parameters, such as a token. */
export function testRemote(): string {
  const remote = process.env.SPARK_REMOTE;
  if (!remote) throw new Error("SPARK_REMOTE is not set: run the tests with `npm test`");
  return remote;
}

/** Gives the enclosing file or `describe` a Spark session of its own. Call the result in tests. */
export function useSpark(remote: () => string = testRemote): () => SparkSession {
  let session: SparkSession | undefined;
  beforeAll(async () => {
    // Files that want only the other helpers are spared loading the client.
    const { connect } = await import("../../src/jobs/connect.js");
    session = await connect(remote());
  });
  afterAll(() => session?.close());
  return () => session ?? tooEarly("useSpark");
}

/** Gives the enclosing file or `describe` a folder. The result makes paths inside it. */
export function useTempFolder(): (...names: string[]) => string {
  let folder: string | undefined;
  beforeAll(() => {
    folder = realpathSync(mkdtempSync(join(tmpdir(), "sparkwright-test-")));
  });
  afterAll(() => {
    if (folder) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  });
  return (...names) => join(folder ?? tooEarly("useTempFolder"), ...names);
}

function tooEarly(helper: string): never {
  throw new Error(`What ${helper}() returns can be called only inside a test or a hook`);
}
