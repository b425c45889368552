import { groups, least, median } from "d3-array";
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
const MOST_BADGES = 100;
const MOST_LARGE_BADGES = 20;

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
  const badgeRadius = largestFirst.length > MOST_LARGE_BADGES ? 8.5 : 11;
  return frame.draw(`Rows by ${x.title} and ${y.title}, coloured by cluster`, [
    largestFirst.map((members) => cloud(members, radius)),
    largestFirst.length <= MOST_BADGES && largestFirst.map((all) => badge(all, badgeRadius)),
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

/** It sits on the row nearest to the cluster's middle, since the middle of a ring is empty. */
function badge(members: readonly Dot[], radius: number): Markup {
  const middle = { x: median(members, ({ x }) => x) ?? 0, y: median(members, ({ y }) => y) ?? 0 };
  const nearest = least(members, ({ x, y }) => Math.hypot(x - middle.x, y - middle.y));
  const { x, y, cluster } = nearest ?? members[0];
  return markup`<g pointer-events="none" transform="translate(${x} ${y})">
    <circle r="${radius}" fill="#fff" fill-opacity="0.9" stroke="${clusterColour(cluster)}" stroke-width="2"/>
    <text dy="0.35em" text-anchor="middle" font-size="${radius + 2}" font-weight="700" fill="#1b2230">${cluster}</text></g>`;
}
