// Whole processes of the built package, as a user starts them.
import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { mkdir, rename, rm, symlink } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import type { ClusterJobSummary } from "sparkwright";
import type { FitRequest, MeasuredFit } from "./fit-script.js";
import { CACHE, CLI, ROOT } from "./folders.js";

const run = promisify(execFile);

const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

/** Compiled here, so that no TypeScript loader adds to the script's time or memory. */
const FIT_SCRIPT = transformSync(readFileSync(new URL("fit-script.ts", import.meta.url), "utf8"), {
  loader: "ts",
}).code;

/** In the package's own folder, its name leads to the build. */
export function runNode(
  args: string[],
  variables: NodeJS.ProcessEnv,
): Promise<{ stdout: string; stderr: string }> {
  const env = { ...process.env, ...variables };
  return run(process.execPath, args, { cwd: ROOT, env, maxBuffer: Infinity });
}

export async function runCommand(
  args: string[],
  variables: NodeJS.ProcessEnv,
): Promise<{ summary: ClusterJobSummary; megabytes: number }> {
  const command = ["--import", REPORT_MEMORY, CLI, ...args, "--json"];
  const { stdout, stderr } = await runNode(command, variables);
  const kilobytes = Number(stderr.trimEnd().split("\n").at(-1));
  return { summary: JSON.parse(stdout) as ClusterJobSummary, megabytes: kilobytes / 1024 };
}

export async function runFit(remote: string, request: FitRequest): Promise<MeasuredFit> {
  const args = ["--input-type=module", "--eval", FIT_SCRIPT, JSON.stringify(request)];
  const { stdout } = await runNode(args, { SPARK_REMOTE: remote });
  return JSON.parse(stdout) as MeasuredFit;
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
