import { markup, type Content, type Markup } from "../markup.js";
import type { Axis } from "./axis.js";
import { fitted, textWidth } from "./text.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Chart extends Size {
  /** An `svg` element that takes its text colour from its parent. */
  readonly svg: Markup;
}

const FONT_SIZE = 12;
const [TOP, BOTTOM, GAP] = [30, 52, 8];

/** A plotting area with its axes. It turns values into positions. */
export class Frame {
  private readonly left: number;
  private readonly right: number;

  constructor(
    private readonly area: Size,
    private readonly across: Axis,
    private readonly up: Axis,
  ) {
    const overhang = Math.ceil(widestTick(across) / 2);
    this.left = Math.max(widestTick(up) + GAP, overhang);
    this.right = Math.max(overhang, GAP);
  }

  x(value: number): number {
    return rounded(this.left + this.area.width * shareOf(this.across, value));
  }

  y(value: number): number {
    return rounded(TOP + this.area.height * (1 - shareOf(this.up, value)));
  }

  /** A dashed line from top to bottom, with a word above it. */
  rule(value: number, text: string, colour: string): Markup {
    const x = this.x(value);
    const isLeft = shareOf(this.across, value) < 0.5;
    return markup`<path d="M${x} ${TOP}v${this.area.height}" stroke="${colour}" stroke-dasharray="4 3"/>
      <text x="${x + (isLeft ? GAP : -GAP)}" y="${TOP + 2 * GAP}" fill="${colour}" font-weight="600"
        text-anchor="${isLeft ? "start" : "end"}">${text}</text>`;
  }

  /** The description is for those who cannot see the chart. */
  draw(description: string, marks: Content): Chart {
    const { area, across, up, left } = this;
    const [width, height] = [left + area.width + this.right, TOP + area.height + BOTTOM];
    const bottom = TOP + area.height;
    const grid = [
      ...across.ticks.map(({ value }) => `M${this.x(value)} ${TOP}V${bottom}`),
      ...up.ticks.map(({ value }) => `M${left} ${this.y(value)}h${area.width}`),
    ];
    const svg = markup`<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}"
      font-family="system-ui, sans-serif" font-size="${FONT_SIZE}" fill="currentColor">
      <path d="${grid}" stroke="currentColor" stroke-opacity="0.1"/>
      <path d="M${left} ${TOP}V${bottom}h${area.width}" fill="none" stroke="currentColor" stroke-opacity="0.4"/>
      <g fill-opacity="0.75" text-anchor="middle">${across.ticks.map(
        ({ value, text }) => markup`<text x="${this.x(value)}" y="${bottom + 19}">${text}</text>`,
      )}</g>
      <g fill-opacity="0.75" text-anchor="end">${up.ticks.map(
        ({ value, text }) =>
          markup`<text x="${left - GAP}" y="${this.y(value)}" dy="0.35em">${text}</text>`,
      )}</g>
      <g font-weight="600">
        <text x="${GAP}" y="${TOP - 12}">${fitted(up.title, area.width)}</text>
        <text x="${left + area.width / 2}" y="${height - GAP}" text-anchor="middle">${fitted(across.title, area.width)}</text>
      </g>${marks}</svg>`;
    return { svg, width, height };
  }
}

function widestTick({ ticks }: Axis): number {
  return Math.max(0, ...ticks.map(({ text }) => textWidth(text)));
}

function shareOf({ from, to }: Axis, value: number): number {
  return (value - from) / (to - from);
}

function rounded(position: number): number {
  return Math.round(position * 10) / 10;
}
