import { InputError } from "../../common/input-error.js";
import { rowEncoder } from "../features/encode-row.js";
import type { RowLayout } from "../features/feature.js";
import type { PreparedRows } from "../fit/prepare.js";
import { Points } from "../numeric/points.js";
import { scaleRow } from "../numeric/space.js";
import type { KMeansSettings } from "./options.js";

type GivenCentre = NonNullable<KMeansSettings["centres"]>[number];

/** The user's centres, scaled as the rows are. */
export function givenCentres(
  { layout, space }: PreparedRows,
  centres: readonly GivenCentre[],
): Points {
  return Points.of(
    centres.map((centre, index) => scaleRow(space.scaling, toRaw(layout, centre, index))),
  );
}

function toRaw(layout: RowLayout, centre: GivenCentre, index: number): ArrayLike<number> {
  if (isList(centre)) {
    if (centre.length === layout.width) return centre;
    const rule = `must have ${layout.width} numbers, one for each feature`;
    throw new InputError(`centres.${index} ${rule}, got ${centre.length}`);
  }
  const raw = new Float64Array(layout.width);
  rowEncoder(layout)(centre, raw);
  return raw;
}

function isList(centre: GivenCentre): centre is readonly number[] {
  return Array.isArray(centre);
}
