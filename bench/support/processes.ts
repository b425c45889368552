// Whole processes of the built package, as a user starts them.
import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, rename, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { ClusterJobSummary, Summary } from "sparkwright";
import type { FitRequest } from "./fit-alone.js";
import { CACHE, CLI, ROOT } from "./folders.js";

const run = promisify(execFile);

const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

interface Ended<Printed> {
  readonly summary: Printed;
  readonly megabytes: number;
}

async function runNode<Printed>(
  args: string[],
  variables: NodeJS.ProcessEnv,
): Promise<Ended<Printed>> {
  const options = { env: { ...process.env, ...variables }, maxBuffer: Infinity };
  const { stdout, stderr } = await run(
    process.execPath,
    ["--import", REPORT_MEMORY, ...args],
    options,
  );
  const kilobytes = Number(stderr.trimEnd().split("\n").at(-1));
  return { summary: JSON.parse(stdout) as Printed, megabytes: kilobytes / 1024 };
}

export function runCommand(
  args: string[],
  variables: NodeJS.ProcessEnv,
  cli = CLI,
): Promise<Ended<ClusterJobSummary>> {
  return runNode([cli, ...args, "--json"], variables);
}

/** A script that connects, fits one model to a Parquet folder, and ends. */
export function runFit(remote: string, request: FitRequest): Promise<Ended<Summary>> {
  const entry = pathToFileURL(join(ROOT, "dist", "index.js")).href;
  const script = `
    const sparkwright = await import(${JSON.stringify(entry)});
    const { estimator, options, path } = ${JSON.stringify(request)};
    const spark = await sparkwright.connect();
    const model = await new sparkwright[estimator](options).fit(spark.read.parquet(path));
    await spark.close();
    console.log(JSON.stringify(model.summary));`;
  return runNode(["--input-type=module", "--eval", script], { SPARK_REMOTE: remote });
}

/** The command line of an earlier commit, which is built from git the first time. */
export async function cliOfCommit(commit: string): Promise<string> {
  const folder = join(CACHE, `commit-${commit}`);
  if (!existsSync(folder)) {
    const partial = `${folder}.partial`;
    await rm(partial, { recursive: true, force: true });
    await mkdir(partial, { recursive: true });
    await run("git", ["archive", "--output", join(partial, "source.tar"), commit], { cwd: ROOT });
    await run("tar", ["-xf", "source.tar"], { cwd: partial });
    await symlink(join(ROOT, "node_modules"), join(partial, "node_modules"));
    await run("npm", ["run", "build"], { cwd: partial });
    await rename(partial, folder);
  }
  return join(folder, "dist", "cli", "main.js");
}
