import { Random } from "../../ml/numeric/random.js";

/** A seeded, uniform sample of a stream of unknown length. */
export class Reservoir<Item> {
  readonly items: Item[] = [];
  readonly #size: number;
  readonly #random: Random;
  #offered = 0;

  constructor(size: number, seed: number) {
    this.#size = size;
    this.#random = new Random(seed);
  }

  /** The item is made, from its key, only if it is taken. */
  offer(key: number, make: (key: number) => Item): void {
    const place =
      this.#offered < this.#size ? this.#offered : this.#random.below(this.#offered + 1);
    if (place < this.#size) this.items[place] = make(key);
    this.#offered++;
  }
}
