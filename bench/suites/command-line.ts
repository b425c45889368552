import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { hasSharedData, sharedData, type Bench } from "../support/bench.js";
import { compare, target } from "../support/compare.js";
import { CACHE, CLI } from "../support/folders.js";

/** Whole processes of the built CLI. */
export async function commandLine({ remote }: Bench): Promise<void> {
  if (!hasSharedData()) return;
  const run = (args: string[], variables: NodeJS.ProcessEnv) => async () => {
    const env = { ...process.env, ...variables };
    await promisify(execFile)(process.execPath, [CLI, ...args], { env });
    return undefined;
  };
  const cluster = ["cluster", sharedData("Wholesale customers data.csv")];
  const noServer = { SPARK_REMOTE: undefined, SPARKWRIGHT_STATE_DIR: join(CACHE, "no-server") };
  const results = await compare("The command line, on Wholesale", {
    "--help": run(["--help"], {}),
    "cluster, warm server": run(cluster, { SPARK_REMOTE: remote }),
    "cluster, cold start": { run: run(cluster, noServer), rounds: 1, warmUp: run(["--help"], {}) },
  });
  target("--help", results["--help"].seconds, "<=", 0.3);
  target("cluster on a warm server", results["cluster, warm server"].seconds, "<=", 3);
}
