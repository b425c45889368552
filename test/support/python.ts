import { join } from "node:path";
import { cacheFolder } from "../../src/server/folders.js";
import { run } from "../../src/server/run.js";

/** Sail asks PySpark's client which version of Spark to claim. */
const PACKAGES = ["pysail==0.7.2", "pyspark-client==4.2.1"];

/** The folder of programs of a Python that has Sail and PySpark's client, which pip fetches once. */
export async function pythonPrograms(): Promise<string> {
  const venv = join(cacheFolder(), "test-python");
  const steps = [
    ["python3", "-m", "venv", venv],
    [join(venv, "bin", "pip"), "install", "-q", ...PACKAGES],
  ];
  for (const [program, ...args] of steps) {
    const { succeeded, stderr } = await run(program, args, { timeout: 480_000 });
    if (!succeeded) throw new Error(`${program} failed:\n${stderr}`);
  }
  return join(venv, "bin");
}
