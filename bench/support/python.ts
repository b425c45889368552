import { execFile, execFileSync, spawn, type ChildProcessByStdio } from "node:child_process";
import { existsSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { installSpark } from "../../src/server/install.js";
import { CACHE } from "./folders.js";

const PEERS = fileURLToPath(new URL("../peers", import.meta.url));
const ENVIRONMENT = join(CACHE, "python");

/** One Python process that holds the peers. */
export class Python {
  private readonly answers: AsyncIterator<string, undefined>;

  private constructor(
    private readonly worker: ChildProcessByStdio<Writable, Readable, null>,
    private readonly env: NodeJS.ProcessEnv,
  ) {
    this.answers = createInterface(worker.stdout)[Symbol.asyncIterator]();
  }

  /** Installs the peers into an environment of their own, the first time. */
  static async start(remote?: string): Promise<Python> {
    const python = join(ENVIRONMENT, "bin", "python");
    const run = (program: string, ...args: string[]): unknown =>
      execFileSync(program, args, { stdio: ["ignore", 2, 2] });
    if (!existsSync(python)) run("python3", "-m", "venv", ENVIRONMENT);
    run(python, "-m", "pip", "install", "--quiet", "-r", join(PEERS, "requirements.txt"));

    // The fetched Spark is the pyspark package itself, under another name.
    const { home } = await installSpark();
    const link = join(CACHE, "pyspark");
    rmSync(link, { force: true });
    symlinkSync(home, link);
    const env = { ...process.env, PYTHONPATH: CACHE, SPARK_REMOTE: remote };
    const script = join(PEERS, "worker.py");
    return new Python(spawn(python, [script], { env, stdio: ["pipe", "pipe", "inherit"] }), env);
  }

  /** The interpreter that has the peers. */
  get program(): string {
    return this.worker.spawnfile;
  }

  /** Calls `module.function` of bench/peers. */
  async call<Answer = Record<string, number>>(call: string, args: object = {}): Promise<Answer> {
    this.worker.stdin.write(`${JSON.stringify({ call, arguments: args })}\n`);
    const { value } = await this.answers.next();
    if (value === undefined) throw new Error(`Python ended during ${call}`);
    return JSON.parse(value) as Answer;
  }

  /** Runs a function of a file of bench/peers in a new process. */
  async script(
    name: string,
    args: object,
    { file = "scripts.py", remote = this.env.SPARK_REMOTE } = {},
  ): Promise<Record<string, number>> {
    const command = [join(PEERS, file), name, JSON.stringify(args)];
    const env = { ...this.env, SPARK_REMOTE: remote };
    const { stdout } = await promisify(execFile)(this.worker.spawnfile, command, { env });
    return JSON.parse(stdout) as Record<string, number>;
  }

  stop(): void {
    this.worker.stdin.end();
  }
}
