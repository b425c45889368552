import { crc32 } from "node:zlib";

const CAPACITY = 4096;
/** A checksum is linear. Multiplying by 2^32 over this ratio mixes its high bits. */
const GOLDEN_RATIO = 0x9e3779b1;

/**
 * Counts distinct texts in bounded memory: exactly up to its capacity, and within a few percent
 * beyond, by keeping only the hashes that start with `level` zero bits (adaptive sampling).
 */
export class DistinctCounter {
  readonly #hashes = new Set<number>();
  #level = 0;

  add(text: string): void {
    const hash = Math.imul(crc32(text), GOLDEN_RATIO);
    if (!this.#keeps(hash)) return;
    this.#hashes.add(hash);
    if (this.#hashes.size <= CAPACITY) return;
    this.#level++;
    for (const kept of this.#hashes) if (!this.#keeps(kept)) this.#hashes.delete(kept);
  }

  get count(): number {
    return this.#hashes.size * 2 ** this.#level;
  }

  #keeps(hash: number): boolean {
    return Math.clz32(hash) >= this.#level;
  }
}
