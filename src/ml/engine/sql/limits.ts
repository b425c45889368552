import { InputError } from "../../../common/input-error.js";
import { formatCount } from "../../../display/numbers.js";
import type { Points } from "../../numeric/points.js";

const MAX_WIDTH = 4096;

/** The numbers in one literal. Every query sends its literals, and Spark prints them for its UI. */
export const MAX_LITERAL_VALUES = 100_000;

export function checkWidth(width: number): void {
  if (width > MAX_WIDTH) throw pastLimit(`${formatCount(MAX_WIDTH)} columns`, formatCount(width));
}

export function checkCentres({ count, width }: Pick<Points, "count" | "width">): void {
  checkWidth(width);
  if (count * width > MAX_LITERAL_VALUES) {
    const limit = `${formatCount(MAX_LITERAL_VALUES)} values in its centres`;
    throw pastLimit(limit, `${formatCount(count)} centres of ${formatCount(width)} columns`);
  }
}

function pastLimit(limit: string, given: string): InputError {
  const advice = 'Use the engine "kernel", on a server that accepts jars';
  return new InputError(`The SQL engine takes at most ${limit}, got ${given}. ${advice}`);
}
