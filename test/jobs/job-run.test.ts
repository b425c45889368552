import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { expect, test } from "@jest/globals";
import { InputError } from "../../src/index.js";
import { JobRun } from "../../src/jobs/job-run.js";

test("connecting begins beside slow work, and is given up when that work fails", async () => {
  // It accepts the connection and never answers.
  const silent = createServer().listen(0, "127.0.0.1");
  await once(silent, "listening");
  const remote = `sc://127.0.0.1:${(silent.address() as AddressInfo).port}`;
  const connection = once(silent, "connection");
  const work = async () => {
    await connection;
    throw new InputError("A bad last line");
  };
  try {
    const job = JobRun.of({}, { remote }, (run) => run.whileConnecting(work));
    await expect(job).rejects.toThrow("A bad last line");
  } finally {
    silent.close();
    (await connection)[0].destroy();
  }
});
