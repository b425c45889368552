import { T, type DataFrame, type Schema } from "../../dataframe/index.js";
import type { Vector } from "../vectors.js";
import { forFit, gives, input, output, takes, vector } from "./define.js";

export const featuresCol = input(["vectors"], "features");
export const labelCol = forFit(input(["numbers"], "label"));
export const weightCol = forFit(input(["numbers"]));
export const predictionCol = output(T.double, "prediction");

export const OF_FEATURES = takes<[features: Vector]>({ features: vector() });
export const OF_FRAME = takes<[frame: DataFrame]>({ frame: "frame" });

export const NUMBER = gives("number");
export const NUMBERS = gives("numbers");
export const MATRIX = gives("matrix");

/** A frame whose columns depend on the one that was fitted or given. */
export const ANY_ROWS: { readonly rows: Schema } = { rows: {} };
