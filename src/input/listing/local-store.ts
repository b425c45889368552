import { existsSync, statSync } from "node:fs";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { quoteWhole } from "../../common/wording.js";
import { unreadable } from "../files/source-file.js";
import { pathInUri } from "../paths.js";
import { inReadingOrder } from "./data-files.js";
import { STREAM_LOG, type FileStore, type NamedPath } from "./list-input.js";

/** This machine's disk. */
export function localStore({ root, glob }: NamedPath): FileStore {
  return {
    async list() {
      if (glob) return match([glob, `${glob}/**`], root);
      return statSync(root).isFile() ? [root] : match(["**"], root);
    },
    async holding(folders, globs) {
      const holders: string[] = [];
      for (const folder of folders) {
        const likely = globs.filter((one) => existsSync(join(folder, one.split("/")[0])));
        const isPlain = likely.some((one) => !one.includes("*"));
        if (isPlain || (await match(likely, folder)).length > 0) holders.push(folder);
      }
      return holders;
    },
    committed(folder) {
      const log = join(folder, STREAM_LOG);
      return readStreamLog(log).catch((error: unknown) => {
        throw unreadable(`the stream's log ${quoteWhole(log)}`, error);
      });
    },
  };
}

async function match(globs: readonly string[], cwd: string): Promise<string[]> {
  if (globs.length === 0) return [];
  const { glob } = await import("tinyglobby");
  return glob(globs, { cwd, absolute: true, expandDirectories: false });
}

/** Each batch has a file: a version, then a line of JSON for each part. A compacted one has all so far. */
async function readStreamLog(log: string): Promise<string[]> {
  const batches = inReadingOrder(await readdir(log)).filter((name) =>
    /^\d+(\.compact)?$/.test(name),
  );
  const start = Math.max(
    0,
    batches.findLastIndex((name) => name.endsWith(".compact")),
  );
  const texts = await Promise.all(
    batches.slice(start).map((name) => readFile(join(log, name), "utf8")),
  );
  return texts
    .flatMap((text) => text.trim().split("\n").slice(1))
    .map((line) => pathInUri((JSON.parse(line) as { path: string }).path));
}
