import { groups, median, sort } from "d3-array";
import { clusterColour } from "../colours.js";
import { markup, type Markup } from "../markup.js";
import { bandAxis, numberAxis, spanOf, type Axis } from "./axis.js";
import { Frame, type Chart } from "./frame.js";

/** Where each row lies in one direction. */
export interface Coordinate {
  readonly title: string;
  readonly values: readonly number[];
  /** Names for the values 0, 1, 2 and so on, if they stand for categories. */
  readonly bands?: readonly string[];
}

interface Dot {
  readonly x: number;
  readonly y: number;
  readonly cluster: number;
}

const AREA = { width: 520, height: 400 };
/** Axes whose lengths are within this ratio share one scale, so that a circle looks round. */
const SIMILAR_SPANS = 2;
/** Past this many clusters, their numbers would hide the rows. */
const MOST_LABELS = 100;
const MOST_LARGE_LABELS = 20;

/** Rows as dots in their clusters' colours. Each cluster bears its number, for want of a legend. */
export function scatterChart(x: Coordinate, y: Coordinate, clusters: readonly number[]): Chart {
  const frame = new Frame(AREA, ...axesOf(x, y));
  const dots = clusters.map((cluster, row) => ({
    x: frame.x(x.values[row]),
    y: frame.y(y.values[row]),
    cluster,
  }));
  const largestFirst = groups(dots, ({ cluster }) => cluster)
    .map(([, members]) => members)
    .sort((a, b) => b.length - a.length);
  const radius = dots.length > 1000 ? 2.4 : dots.length > 200 ? 3 : 4;
  return frame.draw(`Rows by ${x.title} and ${y.title}, coloured by cluster`, [
    largestFirst.map((members) => cloud(members, radius)),
    largestFirst.length <= MOST_LABELS && labels(largestFirst),
  ]);
}

function axesOf(x: Coordinate, y: Coordinate): [Axis, Axis] {
  if (y.bands) return [numberAxis(x.title, x.values), bandAxis(y.title, y.bands)];
  const units = [spanOf(x.values) / AREA.width, spanOf(y.values) / AREA.height];
  const unit = Math.max(...units) <= SIMILAR_SPANS * Math.min(...units) ? Math.max(...units) : 0;
  return [
    numberAxis(x.title, x.values, { span: unit * AREA.width }),
    numberAxis(y.title, y.values, { span: unit * AREA.height }),
  ];
}

function cloud(members: readonly Dot[], radius: number): Markup {
  const [{ cluster }] = members;
  const circles = members.map(({ x, y }) => markup`<circle cx="${x}" cy="${y}" r="${radius}"/>`);
  return markup`<g class="cloud" fill="${clusterColour(cluster)}" fill-opacity="0.7"><title>Cluster ${cluster}</title>${circles}</g>`;
}

/**
 * A number sits on the row nearest to its cluster's middle that is clear of the other numbers.
 * The middle itself would not do, since that of a ring is empty.
 */
function labels(clusters: readonly (readonly Dot[])[]): Markup {
  const size = clusters.length > MOST_LARGE_LABELS ? 11 : 18;
  const places: Dot[] = [];
  const isClear = (dot: Dot): boolean => places.every((place) => between(dot, place) > 1.4 * size);
  for (const members of clusters) {
    const middle = { x: median(members, ({ x }) => x) ?? 0, y: median(members, ({ y }) => y) ?? 0 };
    const nearestFirst = sort(members, (dot) => between(dot, middle));
    places.push(nearestFirst.find(isClear) ?? nearestFirst[0]);
  }
  const texts = places.map(
    ({ x, y, cluster }) => markup`<text x="${x}" y="${y}" dy="0.35em">${cluster}</text>`,
  );
  return markup`<g class="labels" font-size="${size}" font-weight="700" text-anchor="middle" fill="#1b2230"
    stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke" pointer-events="none">${texts}</g>`;
}

function between(a: Pick<Dot, "x" | "y">, b: Pick<Dot, "x" | "y">): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
