import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startTethered, type TetheredProcess } from "../../src/server/tethered-process.js";
import { waitFor } from "./wait.js";

/** Daemons compute little, so they get the JVM that starts fastest. */
export const LIGHT_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

export interface Daemon {
  readonly process: TetheredProcess;
  /** Resolves once the daemon's log holds this text. */
  logs(text: string): Promise<void>;
}

/** The processes of one test cluster and their folder. None of them outlives the test run. */
export class Daemons {
  private readonly processes: TetheredProcess[] = [];

  private constructor(readonly folder: string) {}

  static async create(): Promise<Daemons> {
    return new Daemons(await mkdtemp(join(tmpdir(), "sparkwright-cluster-")));
  }

  async start(name: string, [program, ...args]: string[], env: NodeJS.ProcessEnv): Promise<Daemon> {
    const logFile = join(this.folder, `${name}.log`);
    const started = await startTethered(program, args, {
      env: { ...process.env, ...env },
      cwd: this.folder,
      logFile,
      graceSeconds: 0,
      scratchFolder: this.folder,
    });
    this.processes.push(started);

    const hasLogged = async (text: string) => {
      const ended = started.exitCode !== undefined;
      const log = await readFile(logFile, "utf8");
      if (log.includes(text)) return true;
      if (ended) throw new Error(`The ${name} ended:\n${log.slice(-4000)}`);
      return false;
    };
    return {
      process: started,
      async logs(text) {
        await waitFor(`the ${name} to log "${text}"`, () => hasLogged(text), 180);
      },
    };
  }

  async stop(): Promise<void> {
    await Promise.all(this.processes.map((started) => started.stop()));
    await rm(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
