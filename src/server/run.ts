import { execFile, type ExecFileOptions } from "node:child_process";

export interface ProgramExit {
  /** False also when the program does not exist or ran out of time. */
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a short program, without a shell, and gives what it printed. */
export function run(
  program: string,
  args: readonly string[],
  options: Pick<ExecFileOptions, "cwd" | "env" | "timeout"> = {},
): Promise<ProgramExit> {
  return new Promise((resolve) => {
    execFile(
      program,
      args,
      { timeout: 60_000, env: process.env, ...options },
      (error, stdout, stderr) => {
        resolve({ succeeded: error === null, stdout, stderr });
      },
    );
  });
}
