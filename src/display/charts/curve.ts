import { ACCENT, HIGHLIGHT } from "../colours.js";
import { markup } from "../markup.js";
import { formatNumber } from "../numbers.js";
import { numberAxis } from "./axis.js";
import { Frame, type Chart } from "./frame.js";

export interface Curve {
  readonly xTitle: string;
  readonly yTitle: string;
  /** Those with no finite y are left out. */
  readonly points: readonly { readonly x: number; readonly y: number | null }[];
  /** A place on the x axis to point out. */
  readonly mark?: { readonly x: number; readonly text: string };
}

const AREA = { width: 340, height: 180 };
const MOST_LARGE_DOTS = 40;

/** A line through points, from left to right. */
export function curveChart({ xTitle, yTitle, points: given, mark }: Curve): Chart {
  const points = given
    .flatMap(({ x, y }) => (y !== null && Number.isFinite(y) ? { x, y } : []))
    .sort((a, b) => a.x - b.x);
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const frame = new Frame(
    AREA,
    numberAxis(xTitle, mark ? [...xs, mark.x] : xs, { whole: xs.every(Number.isInteger) }),
    numberAxis(yTitle, ys, { whole: ys.every(Number.isInteger) }),
  );
  const line = points.map(({ x, y }) => `${frame.x(x)},${frame.y(y)}`).join(" ");
  const radius = points.length > MOST_LARGE_DOTS ? 1.8 : 3.2;
  const dots = points.map(
    ({ x, y }) =>
      markup`<circle cx="${frame.x(x)}" cy="${frame.y(y)}" r="${radius}" fill="${x === mark?.x ? HIGHLIGHT : ACCENT}"><title>${xTitle} ${formatNumber(x)}: ${formatNumber(y)}</title></circle>`,
  );
  return frame.draw(`${yTitle} against ${xTitle}`, [
    mark && frame.rule(mark.x, mark.text, HIGHLIGHT),
    markup`<polyline points="${line}" fill="none" stroke="${ACCENT}" stroke-width="1.8" stroke-linejoin="round"/>`,
    dots,
  ]);
}
