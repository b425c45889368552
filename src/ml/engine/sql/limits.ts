import { InputError } from "../../../common/input-error.js";
import type { Points } from "../../numeric/points.js";

export const MAX_WIDTH = 4096;

/** The numbers in one literal. Every query sends its literals, and Spark prints them for its UI. */
export const MAX_LITERAL_VALUES = 100_000;

export function checkWidth(width: number): void {
  if (width > MAX_WIDTH) throw pastLimit(`${shown(MAX_WIDTH)} columns`, shown(width));
}

export function checkCentres({ count, width }: Pick<Points, "count" | "width">): void {
  checkWidth(width);
  if (count * width > MAX_LITERAL_VALUES) {
    const limit = `${shown(MAX_LITERAL_VALUES)} values in its centres`;
    throw pastLimit(limit, `${shown(count)} centres of ${shown(width)} columns`);
  }
}

function pastLimit(limit: string, given: string): InputError {
  const advice = 'Use the engine "kernel", on a server that accepts jars';
  return new InputError(`The SQL engine takes at most ${limit}, got ${given}. ${advice}`);
}

function shown(count: number): string {
  return count.toLocaleString("en-US");
}
