import { Points } from "../../numeric/points.js";
import type { PreparedRows } from "../prepare.js";

/** Floats have too few digits for a column that lies far from 0. A cosine allows no shift. */
export function centred(rows: PreparedRows, start?: Points): [PreparedRows, Points?] {
  const { scaling, metric } = rows.space;
  const { means, variances } = rows.packed.profile;
  if (metric.update === "direction") return [rows, start];
  const offsets = scaling.offsets.map((offset, column) => {
    const isFar = (means[column] - offset) ** 2 > variances[column];
    return isFar && !scaling.knees?.[column] ? means[column] : offset;
  });
  const shifts = offsets.map((offset, at) => (scaling.offsets[at] - offset) * scaling.factors[at]);
  const shifted = start?.values.map((value, at) => value + shifts[at % shifts.length]);
  return [
    { ...rows, space: { scaling: { ...scaling, offsets }, metric } },
    shifted && new Points(shifted, shifts.length),
  ];
}
