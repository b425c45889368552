import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Runs a module that may use `spark` and `T`, in a process of its own, and gives what it prints. */
export async function runScript(body: string, nodeFlags: string[] = [], env = {}) {
  const entry = new URL("../../../src/dataframe/index.ts", import.meta.url).href;
  const source = `import { SparkSession, T } from ${JSON.stringify(entry)};
    const spark = await SparkSession.open(process.env.SPARK_REMOTE);
    ${body}`;
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    [...nodeFlags, "--import", "tsx", "--input-type=module", "--eval", source],
    { env: { ...process.env, ...env }, timeout: 300_000 },
  );
  return (stdout + stderr).trim();
}
