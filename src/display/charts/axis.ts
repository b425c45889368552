import { extent, ticks } from "d3-array";
import { formatNumbers } from "../numbers.js";
import { fitted } from "./text.js";

export interface Tick {
  readonly value: number;
  readonly text: string;
}

export interface Axis {
  readonly title: string;
  readonly from: number;
  readonly to: number;
  readonly ticks: readonly Tick[];
}

export interface AxisStyle {
  /** Ticks only at whole numbers. */
  readonly whole?: boolean;
  /** The least length of the axis, in the values' units. */
  readonly span?: number;
}

const TICKS = 5;
/** Long numbers get fewer ticks, so that they do not collide. */
const MOST_TICK_CHARACTERS = 42;
const MOST_BAND_TICKS = 20;
const BAND_NAME_WIDTH = 130;
const PADDING = 0.05;

export function spanOf(values: readonly number[]): number {
  const [least = 0, most = 0] = extent(values);
  return most - least;
}

/** Covers the values with a little room, and has ticks at round numbers. */
export function numberAxis(title: string, values: readonly number[], style: AxisStyle = {}): Axis {
  const [least = 0, most = 0] = extent(values);
  const middle = least / 2 + most / 2;
  const span = Math.max(most - least, style.span ?? 0) || Math.abs(middle) || 1;
  const reach = span * (0.5 + PADDING);
  const [from, to] = [middle - reach, middle + reach];

  const round = ticks(from, to, TICKS).filter((value) => !style.whole || Number.isInteger(value));
  const texts = tickTexts(round);
  const step = Math.ceil(texts.join("").length / MOST_TICK_CHARACTERS);
  const all = round.map((value, index) => ({ value, text: texts[index] }));
  return { title, from, to, ticks: all.filter((_, index) => index % step === 0) };
}

/** A band for each name: the first around 0, the second around 1, and so on. */
export function bandAxis(title: string, names: readonly string[]): Axis {
  const step = Math.ceil(names.length / MOST_BAND_TICKS);
  const all = names.map((name, value) => ({ value, text: fitted(name, BAND_NAME_WIDTH) }));
  const shown = all.filter(({ value }) => value % step === 0);
  return { title, from: names.length - 0.4, to: -0.6, ticks: shown };
}

/** As 20K or 0.5 where that is exact enough to tell the ticks apart. */
function tickTexts(values: readonly number[]): string[] {
  const largest = Math.max(...values.map(Math.abs));
  const isExtreme = largest >= 1e15 || (largest > 0 && largest < 1e-4);
  const format = new Intl.NumberFormat("en-US", {
    notation: isExtreme ? "scientific" : largest >= 1e4 ? "compact" : "standard",
    maximumSignificantDigits: 4,
    signDisplay: "negative",
  });
  const texts = values.map((value) => format.format(value));
  return new Set(texts).size === texts.length ? texts : formatNumbers(values);
}
