import { open, type FileHandle } from "node:fs/promises";

/** A new file that writes one piece while its caller makes the next. */
export class WriteBehind {
  readonly #file: FileHandle;
  #writing: Promise<void> = Promise.resolve();
  #syncing: Promise<void> = Promise.resolve();
  #isSyncing = false;

  private constructor(file: FileHandle) {
    this.#file = file;
  }

  /** Fails if the path exists. */
  static async create(path: string): Promise<WriteBehind> {
    return new WriteBehind(await open(path, "ax"));
  }

  /** Waits for the piece before, and throws if that failed. These bytes are in use until the next wait. */
  async append(parts: readonly Uint8Array[]): Promise<void> {
    await this.#writing;
    this.#writing = handled(this.#write(parts));
  }

  /** Has the disk start on what is written so far, which leaves little for `sync` to wait for. */
  startSync(): void {
    if (this.#isSyncing) return;
    this.#isSyncing = true;
    this.#syncing = handled(this.#file.datasync().then(() => void (this.#isSyncing = false)));
  }

  /** Waits until other processes can read everything. */
  flush(): Promise<void> {
    return this.#writing;
  }

  /** Waits until everything is on the disk. */
  async sync(): Promise<void> {
    await Promise.all([this.#writing, this.#syncing]);
    await this.#file.sync();
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#writing, this.#syncing]);
    await this.#file.close();
  }

  async #write(parts: readonly Uint8Array[]): Promise<void> {
    const { bytesWritten } = await this.#file.writev(parts);
    if (bytesWritten === parts.reduce((sum, part) => sum + part.length, 0)) return;
    // A full disk cuts one write short, and fails only the next.
    await this.#file.appendFile(Buffer.concat(parts).subarray(bytesWritten));
  }
}

/** The failure is raised where the promise is awaited later, and must not end the process before. */
function handled(promise: Promise<void>): Promise<void> {
  promise.catch(() => undefined);
  return promise;
}
