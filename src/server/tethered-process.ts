import { spawn } from "node:child_process";
import { once } from "node:events";
import { open } from "node:fs/promises";
import type { Socket } from "node:net";

/**
 * Waits on a pipe from this process. A line dismisses it. The end of the pipe, which the system
 * brings about however this process dies, makes it end the process group and remove the folder.
 */
const WATCHDOG = `
group=$1 grace=$2 folder=$3
read -r dismissed && exit
while [ "$grace" -gt 0 ] && kill -s "\${signal:-TERM}" -- "-$group"; do
  sleep 1; grace=$((grace - 1)); signal=0
done
kill -s KILL -- "-$group"
[ -z "$folder" ] || { sleep 1; rm -rf -- "$folder"; }
`;

export interface TetherOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly cwd?: string;
  /** Receives standard output and standard error. */
  readonly logFile: string;
  /** How long the program gets to end by itself before it is killed. */
  readonly graceSeconds: number;
  /** Removed if this process dies while the program runs. */
  readonly scratchFolder?: string;
}

/** A program in a process group of its own, which cannot outlive this process unless released. */
export interface TetheredProcess {
  readonly pid: number;
  /** Undefined while it runs, and null if a signal ended it. */
  readonly exitCode: number | null | undefined;
  /** Ends the program and all that it started, and waits for that. */
  stop(): Promise<void>;
  /** Lets the program run on after this process has ended. */
  release(): void;
}

/** Starts a program that neither sees the terminal's Ctrl-C nor keeps this process alive. */
export async function startTethered(
  program: string,
  args: readonly string[],
  { env = process.env, cwd, logFile, graceSeconds, scratchFolder = "" }: TetherOptions,
): Promise<TetheredProcess> {
  const log = await open(logFile, "w", 0o600);
  try {
    const child = spawn(program, args, {
      env,
      cwd,
      detached: true,
      stdio: ["ignore", log.fd, log.fd],
    });
    const { pid } = child;
    if (pid === undefined) throw (await once(child, "error"))[0];

    const release = startWatchdog(pid, graceSeconds, scratchFolder);
    let exitCode: number | null | undefined;
    const exited = once(child, "exit").then(([code]) => {
      exitCode = code as number | null;
      release();
    });
    child.unref();

    return {
      pid,
      get exitCode() {
        return exitCode;
      },
      release,
      async stop() {
        if (exitCode !== undefined) return;
        child.ref();
        signalGroup(pid, graceSeconds > 0 ? "SIGTERM" : "SIGKILL");
        const timer = setTimeout(() => signalGroup(pid, "SIGKILL"), graceSeconds * 1000);
        await exited;
        clearTimeout(timer);
        signalGroup(pid, "SIGKILL");
      },
    };
  } finally {
    await log.close();
  }
}

/** Returns the function that dismisses the watchdog. */
function startWatchdog(group: number, graceSeconds: number, folder: string): () => void {
  const watchdog = spawn(
    "/bin/sh",
    ["-c", WATCHDOG, "sparkwright-watchdog", String(group), String(graceSeconds), folder],
    { cwd: "/", detached: true, stdio: ["pipe", "ignore", "ignore"] },
  );
  const pipe = watchdog.stdin as Partial<Socket> & typeof watchdog.stdin;
  watchdog.unref();
  pipe.unref?.();
  // A watchdog that is already gone needs no dismissal.
  pipe.on("error", () => undefined);
  return () => {
    if (pipe.writable) pipe.end("\n");
  };
}

/** Signals the process group that `leader` began, if any of it is left. */
export function signalGroup(leader: number, signal: NodeJS.Signals): void {
  try {
    process.kill(-leader, signal);
  } catch (error) {
    // macOS answers EPERM for a group that holds only zombies.
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ESRCH" && code !== "EPERM") throw error;
  }
}
