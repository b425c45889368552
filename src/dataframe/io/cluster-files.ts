import { InputError } from "../../common/input-error.js";
import { once } from "../../common/once.js";
import { causeOf } from "../../common/wording.js";
import { ConnectionError, SessionExpiredError, type ActionOptions } from "../../connect/index.js";
import { Kernel } from "../session/kernel.js";
import type { SparkSession } from "../session/spark-session.js";

/** A file or folder, named by its path below the one that was listed. */
export interface ClusterEntry {
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  readonly modifiedMs: number;
}

/** The server takes no jars, or cannot run ours. */
export class NoFileAccessError extends InputError {}

/** An operation failed, as for want of rights or because the store is down. */
export class FileSystemError extends InputError {}

const LARGEST_INT = 2 ** 31 - 1;
const proven = new WeakMap<SparkSession, Promise<void>>();

/**
 * The file operations that Spark Connect lacks. Each is one call to `FileCall.java` on the driver,
 * and runs no job. Paths are Hadoop's, and none is a glob.
 */
export class ClusterFiles {
  constructor(
    private readonly spark: SparkSession,
    private readonly action: ActionOptions = {},
  ) {}

  /** Absolute paths with their schemes. On the server's own disk, links are followed. */
  resolve(paths: readonly string[]): Promise<string[]> {
    return this.#call("resolve", paths);
  }

  /**
   * What lies below a path, level by level, hidden names too. A file lists itself, with an empty
   * name, and a missing path has no entries. It stops after the folder that reaches `limit`.
   */
  async list(
    path: string,
    { depth = LARGEST_INT, limit = LARGEST_INT } = {},
  ): Promise<ClusterEntry[]> {
    const fields = await this.#call("list", [path, depth, limit]);
    return Array.from({ length: fields.length / 3 }, (_, index) => {
      const [name, size, modifiedMs] = fields.slice(3 * index, 3 * index + 3);
      return { name, isFolder: size === "", size: Number(size), modifiedMs: Number(modifiedMs) };
    });
  }

  async exists(path: string): Promise<boolean> {
    return (await this.#call("exists", [path]))[0] === "true";
  }

  /** The first bytes of each file. */
  async read(paths: readonly string[], mostBytes = LARGEST_INT): Promise<Buffer[]> {
    const encoded = await this.#call("read", [mostBytes, ...paths]);
    return encoded.map((text) => Buffer.from(text, "base64"));
  }

  /** The SHA-256 of a file's first bytes, in hexadecimal. */
  async digest(path: string, bytes: number): Promise<string> {
    return (await this.#call("digest", [path, bytes]))[0];
  }

  /** Creates or replaces a file, and the folders above it. */
  async write(path: string, text: string): Promise<void> {
    await this.#call("write", [path, text]);
  }

  /**
   * Renames in order, up to the first failure, and replaces nothing. The server finishes even if the
   * client dies, and for as long as it takes, it rewrites the file `lock.path`.
   */
  async move(
    moves: readonly (readonly [from: string, to: string])[],
    lock: { readonly path: string; readonly renewEveryMs: number },
  ): Promise<void> {
    await this.#call("move", [lock.path, lock.renewEveryMs, ...moves.flat()]);
  }

  /** Unless `withContents`, a folder that has any is an error. A missing path is none. */
  async remove(paths: readonly string[], { withContents = true } = {}): Promise<void> {
    if (paths.length > 0) await this.#call("remove", [String(withContents), ...paths]);
  }

  /** Gives paths that were all made alike the mode, group and access list of another. */
  async copyAccess(from: string, to: readonly string[]): Promise<void> {
    if (to.length > 0) await this.#call("copyAccess", [from, ...to]);
  }

  /** The files and folders behind a table or view, also one that is cached or that Hive reads. */
  locationsOf(table: string): Promise<string[]> {
    return this.#call("locationsOf", [table]);
  }

  async #call(operation: string, args: readonly (string | number)[]): Promise<string[]> {
    await once(proven, this.spark, () => tryFileCall(this.spark));
    const [error, ...results] = await answerOf(this.spark, operation, args, this.action);
    if (error) throw new FileSystemError(`The cluster's file system refused: ${causeOf(error)}`);
    return results;
  }
}

async function answerOf(
  spark: SparkSession,
  operation: string,
  args: readonly (string | number)[],
  action?: ActionOptions,
): Promise<string[]> {
  const kernel = await Kernel.of(spark);
  return kernel.askDriver(`${kernel.udfPackage}.FileCall`, operation, args, action);
}

/** A server may take the function and still be unable to run it on its driver. */
async function tryFileCall(spark: SparkSession): Promise<void> {
  try {
    const [error] = await answerOf(spark, "resolve", []);
    if (error) throw new Error(error);
  } catch (cause) {
    const isLost = cause instanceof ConnectionError && /unreachable|closed/.test(cause.reason);
    if (isLost || cause instanceof SessionExpiredError) throw cause;
    throw new NoFileAccessError(`The server does not run the kernel's jar (${causeOf(cause)})`, {
      cause,
    });
  }
}
