import { execFile } from "node:child_process";
import { cp, mkdir, symlink, writeFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { launchServer, type LaunchedServer } from "../../src/server/launch.js";
import { ROOT } from "../samples.js";
import { startYarn, type Yarn } from "./yarn.js";

/** Runs commands as a reader would: in a project that has the package and the samples. */
export class Shell implements AsyncDisposable {
  private constructor(
    private readonly scratch: string,
    readonly remote: string,
    private readonly server?: LaunchedServer,
    private readonly yarn?: Yarn,
  ) {}

  /** Uses the server of SPARK_REMOTE, or else starts one. */
  static async start(scratch: string, { yarn }: { yarn: boolean }): Promise<Shell> {
    const given = process.env.SPARK_REMOTE;
    const server = given ? undefined : await launchServer({ master: "local[2]" }, {});
    try {
      const hadoop = yarn ? await startYarn(scratch) : undefined;
      return new Shell(scratch, server?.remote ?? String(given), server, hadoop);
    } catch (error) {
      await server?.stop();
      throw error;
    }
  }

  get hasYarn(): boolean {
    return this.yarn !== undefined;
  }

  async newFolder(name: string): Promise<string> {
    const folder = join(this.scratch, "projects", name);
    const bin = join(folder, "node_modules", ".bin");
    await mkdir(bin, { recursive: true });
    await writeFile(join(folder, "package.json"), "{}");
    await symlink(ROOT, join(bin, "..", "sparkwright"));
    await symlink(join(ROOT, "dist", "cli", "main.js"), join(bin, "sparkwright"));
    await symlink(join(ROOT, "node_modules", ".bin", "tsx"), join(bin, "tsx"));
    await cp(join(ROOT, "examples", "data"), join(folder, "examples", "data"), { recursive: true });
    return folder;
  }

  /** Both streams, as a terminal shows them. A command that fails throws. */
  async run(command: string, cwd: string, onYarn: boolean): Promise<string> {
    const state = join(this.scratch, "state");
    const yarn = onYarn ? this.yarn : undefined;
    const env = {
      ...process.env,
      SPARKWRIGHT_STATE_DIR: state,
      SPARK_REMOTE: yarn ? undefined : this.remote,
      ...yarn?.variables,
      PATH: [yarn?.bin, process.env.PATH].filter(Boolean).join(delimiter),
    };
    const { stdout } = await promisify(execFile)("sh", ["-c", `${command} 2>&1`], {
      cwd,
      env,
    }).catch((error: { stdout: string }) => {
      throw new Error(`${command} failed:\n${error.stdout}`);
    });
    // Neither a secret nor this machine's folders belong in a page.
    return stdout
      .replace(/(?<=token=)[\w-]+/g, "...")
      .replaceAll(state, "...")
      .replaceAll(`${cwd}/`, "");
  }

  async [Symbol.asyncDispose](): Promise<void> {
    try {
      if (this.yarn) await this.run("node dist/cli/main.js server stop", ROOT, true);
    } finally {
      await this.yarn?.stop();
      await this.server?.stop();
    }
  }
}
