import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const openFolders = new Set<string>();
const remove = (folder: string): void => rmSync(folder, { recursive: true, force: true });
const removeOpenFolders = (): void => openFolders.forEach(remove);

/** A private temporary folder, made on first use and removed on close or when the process exits. */
export class Scratch {
  #folder: string | undefined;
  #files = 0;

  /** The path for a new file. */
  file(extension: string): string {
    if (this.#folder === undefined) {
      this.#folder = mkdtempSync(join(tmpdir(), "sparkwright-input-"));
      if (openFolders.size === 0) process.on("exit", removeOpenFolders);
      openFolders.add(this.#folder);
    }
    return join(this.#folder, `${++this.#files}.${extension}`);
  }

  close(): void {
    if (this.#folder === undefined) return;
    remove(this.#folder);
    openFolders.delete(this.#folder);
    if (openFolders.size === 0) process.off("exit", removeOpenFolders);
    this.#folder = undefined;
  }
}
