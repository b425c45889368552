import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** The double that lies `steps` places from this one. */
function beside(value: number, steps: number): number {
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(steps);
  return new Float64Array(bits.buffer)[0];
}

/** Seeded doubles of every size, with many of those at which rounding is a close call. */
export function hardNumbers(draws: number, seed = 7): number[] {
  const generator = xoroshiro128plus(seed);
  const random = () => uniformFloat64(generator);
  const below = (count: number) => Math.floor(random() * count);
  const edges = Array.from({ length: 140 }, (_, at) => [2 ** (at - 70), Number(`1e${at - 70}`)]);
  const numbers = edges.flat().flatMap((edge) => [-2, -1, 0, 1].map((by) => beside(edge, by)));
  for (let draw = 0; draw < draws; draw++) {
    const value = (random() - 0.5) * 10 ** (below(28) - 9);
    const short = Number(value.toPrecision(1 + below(16)));
    const fewBits = below(2 ** below(50)) / 2 ** below(40);
    numbers.push(value, short, beside(short, 1), Math.fround(value), Math.round(value), fewBits);
  }
  return [...numbers, 0, -0, Number.MAX_VALUE, Number.MIN_VALUE];
}
