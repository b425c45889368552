import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Runs a module that may use `spark`, in a process of its own, and gives what it prints. */
export async function runScript(body: string, nodeFlags: string[] = [], env = {}) {
  const entry = new URL("../../../src/jobs/connect.ts", import.meta.url).href;
  const source = `import { connect } from ${JSON.stringify(entry)};
    const spark = await connect(process.env.SPARK_REMOTE);
    ${body}`;
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [...nodeFlags, "--import", "tsx", "--input-type=module", "--eval", source],
    { env: { ...process.env, ...env }, timeout: 300_000 },
  );
  return (stdout + stderr).trim();
}
