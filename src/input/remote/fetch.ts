import { writeFile } from "node:fs/promises";
import { posix } from "node:path";
import type { Scratch } from "../files/scratch.js";
import { sourceFile } from "../files/source-file.js";
import { MIB } from "../limits.js";
import type { LocalFiles } from "../listing/locate.js";
import { AS_LISTED, FILE, withFile, type ListedSource } from "./source.js";

/** What people make by hand, with titles, totals and notes, is nearly always within this. */
const MOST_FETCHED = { bytes: 8 * MIB, files: 100 };

/** Spark reads these as the client does, whatever their size. */
export function isColumnar(format: string | undefined): format is "parquet" | "orc" {
  return format === "parquet" || format === "orc";
}

/** Copies a small input from the cluster, so that it is read by the very code that reads a local one. */
export async function fetchIfSmall(
  { spark, files, patterns, action }: ListedSource,
  scratch: Scratch,
): Promise<LocalFiles | undefined> {
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  if (files.length > MOST_FETCHED.files || bytes > MOST_FETCHED.bytes) return undefined;
  const frame = withFile(spark.read.format("binaryFile").load(patterns, AS_LISTED));
  const rows = await frame.select(FILE, "content").collect(action);
  const copies = files.map(async ({ uri, label, folders }) => {
    // The extensions tell the format where the content leaves a doubt.
    const path = scratch.file(posix.basename(uri).split(".").slice(1).slice(-2).join("."));
    await writeFile(path, rows.find((row) => row[FILE] === uri)?.content as Uint8Array);
    return { ...(await sourceFile(path, label)), folders };
  });
  return { kind: "files", files: await Promise.all(copies), copied: true };
}
