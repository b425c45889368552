// MLlib's classes, by name. Parameters' names, types and defaults are Spark's, and a test holds them to it.
import type { TableRow } from "./define.js";
import { EVALUATORS } from "./evaluators.js";
import { FEATURE_ESTIMATORS, TRANSFORMERS } from "./features.js";
import { SUPERVISED } from "./supervised.js";
import { UNSUPERVISED } from "./unsupervised.js";

type Estimators = typeof SUPERVISED & typeof UNSUPERVISED & typeof FEATURE_ESTIMATORS;

export type Table = Estimators & typeof TRANSFORMERS & typeof EVALUATORS;
export type ClassName = keyof Table;
export type EstimatorName = keyof Estimators;
export type TransformerName = keyof typeof TRANSFORMERS;
export type EvaluatorName = keyof typeof EVALUATORS;

export const TABLE: Readonly<Record<ClassName, TableRow>> = {
  ...SUPERVISED,
  ...UNSUPERVISED,
  ...FEATURE_ESTIMATORS,
  ...TRANSFORMERS,
  ...EVALUATORS,
};

export function javaClassOf(name: ClassName, className: string = name): string {
  return `org.apache.spark.ml.${TABLE[name].family}.${className}`;
}

/** The class of the model that an estimator gives. */
export function modelClassOf(
  name: EstimatorName,
  params: { readonly optimizer?: unknown } = {},
): string {
  if (name === "QuantileDiscretizer") return "Bucketizer";
  if (name === "LDA") return params.optimizer === "em" ? "DistributedLDAModel" : "LocalLDAModel";
  return `${name.replace(/Classifier$/, "Classification").replace(/Regressor$/, "Regression")}Model`;
}
