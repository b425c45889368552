import { boolean, choice, double, input, int, text, type Rows } from "./define.js";
import { labelCol, weightCol } from "./shared.js";

const family = "evaluation";
const PREDICTED = { predictionCol: input(["numbers"], "prediction"), weightCol };
const LISTS = {
  labelCol: input(["arrays"], "label"),
  predictionCol: input(["arrays"], "prediction"),
};
const BY_LABEL = {
  /** The class that a metric "by label" is about. */
  metricLabel: double(0),
};

/** The metrics of which less is better. */
export const LOSSES: readonly unknown[] = [
  ...["rmse", "mse", "mae", "logLoss", "hammingLoss"],
  ...["weightedFalsePositiveRate", "falsePositiveRateByLabel"],
];

export const EVALUATORS = {
  RegressionEvaluator: {
    family,
    params: {
      ...PREDICTED,
      labelCol,
      metricName: choice("rmse", "mse", "r2", "mae", "var"),
      /** Whether "r2" is for a model with no intercept. */
      throughOrigin: boolean(false),
    },
  },
  BinaryClassificationEvaluator: {
    family,
    params: {
      labelCol,
      weightCol,
      /** Each class's score, or that of class 1 alone. */
      rawPredictionCol: input(["vectors", "numbers"], "rawPrediction"),
      metricName: choice("areaUnderROC", "areaUnderPR"),
      /** About how many points the curve has. With 0, one for each distinct score. */
      numBins: int(1000),
    },
  },
  MulticlassClassificationEvaluator: {
    family,
    params: {
      ...PREDICTED,
      ...BY_LABEL,
      labelCol,
      metricName: choice(
        "f1",
        "accuracy",
        "logLoss",
        "hammingLoss",
        "weightedPrecision",
        "weightedRecall",
        "weightedFMeasure",
        "weightedTruePositiveRate",
        "weightedFalsePositiveRate",
        "precisionByLabel",
        "recallByLabel",
        "fMeasureByLabel",
        "truePositiveRateByLabel",
        "falsePositiveRateByLabel",
      ),
      /** Only "logLoss" reads it. */
      probabilityCol: text("probability"),
      /** For "logLoss", how near to 0 or 1 a probability may come. */
      eps: double(1e-15),
      /** For an F-measure, how many times as much recall counts as precision. */
      beta: double(1),
    },
  },
  MultilabelClassificationEvaluator: {
    family,
    params: {
      ...LISTS,
      ...BY_LABEL,
      metricName: choice(
        "f1Measure",
        "subsetAccuracy",
        "accuracy",
        "hammingLoss",
        "precision",
        "recall",
        "precisionByLabel",
        "recallByLabel",
        "f1MeasureByLabel",
        "microPrecision",
        "microRecall",
        "microF1Measure",
      ),
    },
  },
  RankingEvaluator: {
    family,
    params: {
      ...LISTS,
      metricName: choice(
        "meanAveragePrecision",
        "meanAveragePrecisionAtK",
        "precisionAtK",
        "ndcgAtK",
        "recallAtK",
      ),
      /** How many of the first places a metric "at k" looks at. */
      k: int(10),
    },
  },
  ClusteringEvaluator: {
    family,
    params: {
      ...PREDICTED,
      featuresCol: input(["vectors", "arrays"], "features"),
      metricName: choice("silhouette"),
      distanceMeasure: choice("squaredEuclidean", "cosine"),
    },
  },
} satisfies Rows;
