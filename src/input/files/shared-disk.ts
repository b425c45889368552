import { writeFile } from "node:fs/promises";
import { SparkError, type ActionOptions } from "../../connect/index.js";
import { F, type SparkSession } from "../../dataframe/index.js";
import type { Scratch } from "./scratch.js";
import { sourceFile, type SourceFile } from "./source-file.js";
import { hadoopPath } from "../paths.js";

/** Masters whose executors all run on the driver's machine. */
const ONE_MACHINE = /^(local|spark:\/\/(localhost|127\.[\d.]+|\[::1\]):)/;

/**
 * Whether the server sees the client's temporary folder and these very files. A loopback address
 * proves nothing, as it may lead to a container or a tunnel. So the server must find a new file
 * with a random name, and agree on the size and time of every other.
 */
export async function serverSees(
  spark: SparkSession,
  files: readonly SourceFile[],
  scratch: Scratch,
  options: ActionOptions,
): Promise<boolean> {
  if (
    process.platform === "win32" ||
    !ONE_MACHINE.test((await spark.conf.get("spark.master")) ?? "")
  ) {
    return false;
  }
  const marker = scratch.file("marker");
  await writeFile(marker, "marker");
  const expected = [await sourceFile(marker, marker), ...files];
  try {
    const seen = await spark.read
      .format("binaryFile")
      .load(expected.map(({ path }) => hadoopPath(path)))
      .select({ size: F.col("length"), modifiedMs: F.unix_millis("modificationTime") })
      .collect(options);
    const found = seen.map((row) => ({
      size: Number(row.size),
      modifiedMs: Number(row.modifiedMs),
    }));
    const [ours, theirs] = [expected, found].map((list) =>
      list.toSorted((a, b) => a.size - b.size || a.modifiedMs - b.modifiedMs),
    );
    // Node rounds a time to a double, and Java cuts it to the millisecond.
    const agrees = ({ size, modifiedMs }: (typeof ours)[number], at: number): boolean =>
      size === theirs[at].size && Math.abs(modifiedMs - theirs[at].modifiedMs) <= 1;
    return ours.length === theirs.length && ours.every(agrees);
  } catch (error) {
    if (error instanceof SparkError) return false;
    throw error;
  }
}
