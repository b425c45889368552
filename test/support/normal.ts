import type { Random } from "../../src/ml/numeric/random.js";

/** A draw from a normal distribution, by the Box-Muller transform. */
export function normal(random: Random, mean = 0, deviation = 1): number {
  const radius = Math.sqrt(-2 * Math.log(1 - random.uniform()));
  return mean + deviation * radius * Math.cos(2 * Math.PI * random.uniform());
}

/** The same, for many draws from one source. */
export function normalFrom(random: Random): (mean: number, deviation: number) => number {
  return (mean, deviation) => normal(random, mean, deviation);
}
