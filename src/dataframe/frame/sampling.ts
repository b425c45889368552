import { randomInt } from "node:crypto";
import { InputError } from "../../common/input-error.js";
import { checkLong } from "../checks.js";
import type { Operation } from "../plan/operation.js";

export type Seed = number | bigint;

export interface SampleOptions {
  seed?: Seed;
  withReplacement?: boolean;
}

/** Plans always carry a seed. Otherwise the server draws one for each action, and rows change. */
export function fixSeed(seed: Seed = randomInt(2 ** 47)): bigint {
  return checkLong("seed", seed);
}

export function sampleOperation(fraction: number, options: SampleOptions | Seed = {}): Operation {
  const { seed, withReplacement: replace = false } =
    typeof options === "object" ? options : { seed: options };
  if (!Number.isFinite(fraction) || fraction < 0 || (fraction > 1 && !replace)) {
    const range = replace ? "0 or more" : "from 0 to 1";
    throw new InputError(`fraction must be a number ${range}, got ${fraction}`);
  }
  return { kind: "sample", from: 0, to: fraction, seed: fixSeed(seed), replace, ordered: false };
}

/** Adjoining ranges of one random draw, so that each row lands in exactly one split. */
export function splitOperations(weights: readonly number[], chosenSeed?: Seed): Operation[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0 && total < Infinity) || weights.some((weight) => weight < 0)) {
    throw new InputError(`weights must be 0 or more, and not all 0, got [${weights.join(", ")}]`);
  }
  const seed = fixSeed(chosenSeed);
  let reached = 0;
  return weights.map((weight) => {
    const from = reached / total;
    reached += weight;
    return { kind: "sample", from, to: reached / total, seed, replace: false, ordered: true };
  });
}
