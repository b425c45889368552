import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { runProgram } from "../../src/cli/program.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export function sample(name: string): string {
  return `${ROOT}examples/data/${name}`;
}

export class Captured extends Writable {
  text = "";

  constructor(readonly isTTY = false) {
    super();
  }

  override _write(chunk: Buffer, _encoding: string, done: () => void) {
    this.text += chunk.toString();
    done();
  }
}

/** Runs a command line in this process. */
export async function cli(...args: string[]) {
  const [stdout, stderr] = [new Captured(), new Captured()];
  const code = await runProgram(args, { stdout, stderr, signal: new AbortController().signal });
  return { code, stdout: stdout.text, stderr: stderr.text };
}

/** Runs a command line that must succeed, and parses what it prints with `--json`. */
export async function cliJson(...args: string[]) {
  const { code, stdout, stderr } = await cli(...args, "--json");
  if (code !== 0) throw new Error(`Exit code ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

/** Runs a TypeScript file of the repository as a process of its own. */
export function spawnScript(script: string, args: string[] = [], env = process.env) {
  const child = spawn(process.execPath, ["--import", "tsx", script, ...args], { cwd: ROOT, env });
  const [stdout, stderr] = [new Captured(), new Captured()];
  child.stdout.pipe(stdout);
  child.stderr.pipe(stderr);
  const ended = once(child, "close").then(([code, signal]) => ({
    code,
    signal,
    stdout: stdout.text,
    stderr: stderr.text,
  }));
  return { child, ended };
}

/** The connection string of a port that was ours a moment ago, and is closed now. */
export async function vacantRemote(): Promise<string> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return `sc://127.0.0.1:${port}`;
}
