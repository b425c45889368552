import { scaleFor } from "../../../src/ml/features/auto-scale/scale-choice.js";
import { chooseTreatments } from "../../../src/ml/features/auto-scale/treatments.js";
import { RowLayout } from "../../../src/ml/features/feature.js";
import type { LearntFeatures } from "../../../src/ml/features/learn.js";
import { buildSpace } from "../../../src/ml/features/scaling.js";
import { meanOf, varianceOf } from "../../../src/ml/numeric/arrays.js";
import { Points } from "../../../src/ml/numeric/points.js";
import { scaleRow } from "../../../src/ml/numeric/space.js";
import { evenSample } from "../../../src/ml/search/columns/even-sample.js";

const SQUARED = { exponent: 2, update: "mean" } as const;

/** What `scale: "auto"` does to rows, without Spark. A string is a category, and NaN is filled. */
export async function autoScaled(names: string[], rows: (number | string)[][]) {
  const cells = new Map(names.map((name, at) => [name, rows.map((row) => row[at])]));
  const layout = new RowLayout(
    [...cells].map(([name, values]) =>
      typeof values[0] === "string"
        ? { kind: "category", name, values: [...new Set(values as string[])] }
        : { kind: "number", name },
    ),
  );
  const columns: number[][] = layout.slots.map(({ feature }) =>
    (cells.get(feature.name) ?? []).map((cell) =>
      "values" in feature ? feature.values.indexOf(cell as never) : Number(cell),
    ),
  );
  const present = columns.map((values) => values.filter(Number.isFinite));
  const count = rows.length;
  const profile = {
    ...{ rows: count, distinctRows: count, weight: count },
    ...{ skippedRows: 0, badWeights: 0, blocks: 1 },
    missing: present.map(({ length }) => count - length),
    means: present.map(meanOf),
    variances: present.map((values) => (varianceOf(values) * values.length) / count),
    minima: present.map((values) => values.reduce((a, b) => Math.min(a, b))),
    maxima: present.map((values) => values.reduce((a, b) => Math.max(a, b))),
  };
  const raw = rows.map((_, row) => columns.map((values) => values[row]));
  const weights = new Float64Array(count).fill(1);
  const sample = evenSample({ points: Points.of(raw), weights, copies: weights }, profile);
  const chosen = scaleFor(await chooseTreatments(layout, profile, sample), layout, SQUARED);
  const learnt = {
    layout,
    dictionaries: columns.slice(layout.numbers).map(() => ({ commonest: 0 })),
  } as unknown as LearntFeatures;
  const { space } = buildSpace(learnt, profile, { ...chosen, columnWeights: {} }, SQUARED);
  return { ...chosen, ...space, points: Points.of(raw.map((row) => scaleRow(space.scaling, row))) };
}
