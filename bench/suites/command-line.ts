import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { glob } from "tinyglobby";
import { cacheFolder } from "../../src/server/folders.js";
import { hasSharedData, sharedData, type Bench } from "../support/bench.js";
import { compare, target } from "../support/compare.js";
import { CACHE, CLI } from "../support/folders.js";
import { cliOfCommit, runNode } from "../support/processes.js";

const CLUSTER = ["cluster", sharedData("Wholesale customers data.csv")];
/** The last commit that started its servers without a class archive. */
const BASELINE = "8d3879e";
const MOST_SECONDS_TO_BUILD = 300;

function command(
  args: string[],
  variables: NodeJS.ProcessEnv = {},
  cli = CLI,
): () => Promise<undefined> {
  return async () => {
    await runNode([cli, ...args], variables);
    return undefined;
  };
}

/** Whole processes of the built CLI. */
export async function commandLine({ remote }: Bench): Promise<void> {
  if (!hasSharedData()) return;
  const results = await compare("The command line, on Wholesale", {
    "--help": command(["--help"]),
    "cluster, warm server": command(CLUSTER, { SPARK_REMOTE: remote }),
  });
  target("--help", results["--help"].seconds, "<=", 0.3);
  target("cluster on a warm server", results["cluster, warm server"].seconds, "<=", 3);
}

export async function coldStart(): Promise<void> {
  if (!hasSharedData()) return;
  const noServer = {
    SPARK_REMOTE: undefined,
    SPARKWRIGHT_STATE_DIR: join(CACHE, "no-server"),
    SPARKWRIGHT_CLASS_ARCHIVE: undefined,
  };
  const run = command(CLUSTER, noServer);
  const { now, before } = await compare("cluster on Wholesale, with no server running", {
    now: { run, warmUp: () => run().then(classArchiveIsBuilt) },
    before: {
      run: command(CLUSTER, noServer, await cliOfCommit(BASELINE)),
      rounds: 1,
      warmUp: () => Promise.resolve(),
    },
  });
  target(`share of the time at ${BASELINE}`, now.seconds / before.seconds, "<=", 0.5);
}

/** The first run leaves a process behind that builds it. */
async function classArchiveIsBuilt(): Promise<void> {
  const builds = (): Promise<string[]> =>
    glob("class-archives/*/build", { cwd: cacheFolder(), onlyDirectories: true });
  for (let seconds = 0; (await builds()).length > 0; seconds++) {
    if (seconds === MOST_SECONDS_TO_BUILD) throw new Error("The class archive was not built");
    await setTimeout(1000);
  }
}
