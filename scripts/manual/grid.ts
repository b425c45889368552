import { extent, groups } from "d3-array";
import { clusterColour } from "../../src/display/colours.js";
import { markup, type Markup } from "../../src/display/markup.js";
import type { Shape } from "./shapes.js";

export interface Panel {
  readonly method: string;
  readonly clusters: readonly number[];
  /** The adjusted Rand index against the true groups. */
  readonly ari: number;
}

const [CELL, PADDING, MARGIN] = [150, 14, 26];

/** A row of small scatter charts for each shape, with a column for each method. */
export function gridOf(rows: readonly { shape: Shape; panels: readonly Panel[] }[]): string {
  const [width, height] = [rows[0].panels.length, rows.length].map(
    (cells) => MARGIN + CELL * cells,
  );
  const middle = (cell: number): number => MARGIN + CELL * (cell + 0.5);
  const heads = rows[0].panels.map(
    ({ method }, column) => markup`<text x="${middle(column)}" y="18">${method}</text>`,
  );
  const lines = rows.map(({ shape, panels }, line) => [
    markup`\n<text transform="translate(18 ${middle(line)}) rotate(-90)">${shape.title}</text>`,
    panels.map((panel, column) => {
      const corner = `${MARGIN + CELL * column} ${MARGIN + CELL * line}`;
      return markup`\n<g transform="translate(${corner})">${cell(shape, panel)}</g>`;
    }),
  ]);
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="14" text-anchor="middle" fill="#1b2230" stroke-linecap="round"><rect width="100%" height="100%" fill="#fff"/>${heads}${lines}</svg>\n`
    .source;
}

function cell({ rows }: Shape, { clusters, ari }: Panel): Markup {
  const [across, up] = [toPixels(rows.map(({ x }) => x)), toPixels(rows.map(({ y }) => -y))];
  // Clusters take their colours in the order of their first rows, so that like panels look alike.
  const clouds = groups(rows.keys(), (row) => clusters[row]).map(([, members], colour) => {
    const dots = members.map((row) => `M${across[row]} ${up[row]}h0`);
    return markup`<path stroke="${clusterColour(colour)}" stroke-width="4" d="${dots}"/>`;
  });
  return markup`<rect x="2" y="2" width="${CELL - 4}" height="${CELL - 4}" fill="none" stroke="#dfe3ea"/>${clouds}<text x="${CELL - 20}" y="${CELL - 7}" font-size="12">${Math.max(0, ari).toFixed(2)}</text>`;
}

function toPixels(values: readonly number[]): number[] {
  const [least = 0, most = 1] = extent(values);
  const scale = (CELL - 2 * PADDING) / (most - least);
  return values.map((value) => Math.round(PADDING + scale * (value - least)));
}
