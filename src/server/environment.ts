import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { run } from "./run.js";
import { ServerError } from "./server-error.js";

/** These make `spark-submit` act as a client, and `spark-class` use a client's class path. */
const CLIENT_VARIABLES = ["SPARK_REMOTE", "SPARK_API_MODE", "SPARK_CONNECT_MODE_ENABLED"];

/** Reads the script as Spark does. What the script itself prints is kept apart from the answer. */
const PRINT_ENVIRONMENT = `
set -a; . "$0" >&2 </dev/null; set +aeu
IFS=$'\\n'; for name in $(compgen -e); do printf '%s=%s\\0' "$name" "\${!name}"; done
`;

/**
 * The variables that Spark's scripts would run with: this process's, and then those of the site's
 * `spark-env.sh`. We read that script in their place, so that we see the Java and the Hadoop that it
 * names, and so that it cannot undo what we set afterwards.
 */
export async function sparkEnvironment(sparkHome: string): Promise<NodeJS.ProcessEnv> {
  const confFolder = resolve(process.env.SPARK_CONF_DIR || join(sparkHome, "conf"));
  const own = { ...process.env, SPARK_HOME: sparkHome, SPARK_CONF_DIR: confFolder };
  const script = join(confFolder, "spark-env.sh");
  const isUnread = !process.env.SPARK_ENV_LOADED && existsSync(script);
  const all = Object.entries(isUnread ? await afterScript(script, own) : own);
  return {
    ...Object.fromEntries(all.filter(([name]) => !CLIENT_VARIABLES.includes(name))),
    SPARK_HOME: sparkHome,
    SPARK_ENV_LOADED: "1",
    // The scripts of Spark's "connect" download take an unset variable for 1.
    SPARK_CONNECT_MODE: "0",
  };
}

async function afterScript(script: string, env: NodeJS.ProcessEnv): Promise<NodeJS.ProcessEnv> {
  const { succeeded, stdout, stderr } = await run(
    "bash",
    ["--norc", "-c", PRINT_ENVIRONMENT, script],
    { env: { ...env, SPARK_ENV_LOADED: "1" } },
  );
  if (!succeeded || stdout === "") {
    const reason = stderr.trim().split("\n").at(-1) || "it printed nothing";
    throw new ServerError(`${script} did not run to its end: ${reason}`);
  }
  const pairs = [...stdout.matchAll(/([^=\0]+)=([^\0]*)\0/g)];
  return Object.fromEntries(pairs.map(([, name, value]) => [name, value]));
}
