import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import { bind } from "../../features/expressions.js";
import type { Points } from "../../numeric/points.js";
import type { LandmarkLabels } from "../graph-types.js";
import { costBetween, itemAt, nearestMatch, scaled } from "./expressions.js";

const ROW = T.array(T.double);
const MODEL = "sparkwright_landmarks";

/** The landmarks would be too large for a literal, so they are one row that is joined to each. */
export function withNearestLandmark(
  frame: DataFrame,
  values: Column,
  output: string,
  { space, centres, landmarks }: LandmarkLabels,
): DataFrame {
  const asLists = (points: Points): number[][] => points.rows().map((row) => [...row]);
  const model = {
    rows: asLists(landmarks.rows.toPoints()),
    labels: [...landmarks.labels],
    centres: asLists(centres),
  };
  const table = frame.sparkSession.createDataFrame([{ [MODEL]: model }], {
    [MODEL]: T.struct({ rows: T.array(ROW), labels: T.array(T.int), centres: T.array(ROW) }),
  });
  const field = (name: keyof typeof model): Column => F.col(MODEL).getField(name);
  const match = bind(scaled(values, space.scaling), (row) => {
    const landmark = nearestMatch(row, field("rows"), space.metric).getField("cluster");
    return bind(itemAt(field("labels"), landmark), (cluster) =>
      F.struct({
        cluster,
        cost: costBetween(row, itemAt(field("centres"), cluster), space.metric),
      }),
    );
  });
  return frame
    .crossJoin(table.hint("broadcast"))
    .withColumn(output, F.when(values.isNotNull(), match))
    .drop(MODEL);
}
