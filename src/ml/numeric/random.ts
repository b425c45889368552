import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { sum } from "./arrays.js";

/** A seeded source of random choices. */
export class Random {
  private readonly generator: ReturnType<typeof xoroshiro128plus>;

  constructor(seed: number) {
    this.generator = xoroshiro128plus((seed % 2 ** 32) ^ Math.floor(seed / 2 ** 32));
    // The first numbers from nearby seeds are alike.
    this.generator.jump();
  }

  /** From 0 up to 1. */
  uniform(): number {
    return uniformFloat64(this.generator);
  }

  /** A whole number from 0 up to `count`. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** An index, with a chance in proportion to its weight, or undefined if all weights are 0. */
  weighted(weights: Float64Array): number | undefined {
    let left = this.uniform() * sum(weights);
    let chosen: number | undefined;
    for (let index = 0; index < weights.length && left >= 0; index++) {
      if (weights[index] > 0) chosen = index;
      left -= weights[index];
    }
    return chosen;
  }

  /** The Bayesian bootstrap: weights that vary as counts would, and lose no rare row. */
  resampled(weights: Float64Array): Float64Array {
    return weights.map((weight) => -weight * Math.log(1 - this.uniform()));
  }

  /** Shuffles in place. */
  shuffle<Item>(items: Item[]): Item[] {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      [items[last], items[other]] = [items[other], items[last]];
    }
    return items;
  }
}
