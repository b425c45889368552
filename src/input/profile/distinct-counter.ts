const CAPACITY = 4096;

/**
 * Counts distinct texts in bounded memory: exactly up to its capacity, and within a few percent
 * beyond, by keeping only the hashes that end in `level` zero bits (adaptive sampling).
 */
export class DistinctCounter {
  readonly #hashes = new Set<number>();
  #level = 0;

  add(text: string): void {
    const hash = hashOf(text);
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
    return (hash & ((1 << this.#level) - 1)) === 0;
  }
}

/** FNV-1a, then MurmurHash3's last step, so that the low bits are well mixed. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}
