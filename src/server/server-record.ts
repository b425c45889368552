import { readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { z } from "zod";
import { stateFolder } from "./folders.js";
import { SCRATCH_PREFIX } from "./launch.js";
import { serverOptionsSchema } from "./server-options.js";

const texts = z.record(z.string(), z.string());
const recordSchema = z.object({
  remote: z.string(),
  host: z.string(),
  port: z.int(),
  options: serverOptionsSchema,
  sparkVersion: z.string(),
  startedAt: z.string(),
  logFile: z.string(),
  /** It is removed with the server, so a damaged record must not point anywhere else. */
  scratchFolder: z.string().refine((folder) => basename(folder).startsWith(SCRATCH_PREFIX)),
  /** Absent in cluster mode, where the server is no process of this machine. */
  pid: z.int().min(2).optional(),
  application: z
    .object({
      id: z.string(),
      sparkHome: z.string(),
      hadoopConfDir: z.string(),
      login: z.object({ settings: texts, variables: texts }).optional(),
    })
    .optional(),
});

/** What was true when the warm server started. It may have died since. */
export type ServerRecord = z.infer<typeof recordSchema>;

export function recordFile(): string {
  return join(stateFolder(), "server.json");
}

/** A damaged record counts as none. */
export async function readRecord(): Promise<ServerRecord | undefined> {
  try {
    return recordSchema.parse(JSON.parse(await readFile(recordFile(), "utf8")));
  } catch {
    return undefined;
  }
}

/** The record holds the token, so only its owner can read it, from its first byte on. */
export async function writeRecord(record: ServerRecord): Promise<void> {
  const draft = `${recordFile()}.new`;
  await rm(draft, { force: true });
  await writeFile(draft, `${JSON.stringify(record, null, 2)}\n`, { mode: 0o600, flag: "wx" });
  await rename(draft, recordFile());
}

export async function removeRecord(): Promise<void> {
  await rm(recordFile(), { force: true });
}
