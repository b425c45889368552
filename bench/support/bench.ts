import { existsSync } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { SparkSession } from "sparkwright";
import { CACHE, SHARED_DATA } from "./folders.js";
import type { Python } from "./python.js";

/** What every suite is given. */
export class Bench {
  constructor(
    readonly spark: SparkSession,
    readonly remote: string,
    readonly python: Python,
  ) {}

  /** The path of an input that a function of peers/datasets.py writes, the first time. */
  async dataset(name: string, args: Record<string, string | number>, ending = ""): Promise<string> {
    const parts = Object.values(args).map((value) => basename(String(value)));
    const path = join(CACHE, "data", [name, ...parts].join("-") + ending);
    if (!existsSync(path)) {
      const partial = `${path}.partial`;
      await mkdir(dirname(path), { recursive: true });
      await rm(partial, { recursive: true, force: true });
      await this.python.call(`datasets.${name}`, { ...args, path: partial });
      await rename(partial, path);
    }
    return path;
  }
}

export function sharedData(name: string): string {
  return join(SHARED_DATA, name);
}

/** Says so when there is none. */
export function hasSharedData(): boolean {
  const found = existsSync(SHARED_DATA);
  if (!found) console.log("\nSkipped the cases that need ../shared/data.");
  return found;
}

/** x0, x1 and so on. */
export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${prefix}${index}`);
}
