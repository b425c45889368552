import { T, type DataFrame } from "../../dataframe/index.js";
import { vectorType } from "../vectors.js";
import { boolean, choice, double, doubles, forFit, gives, input, int, ints } from "./define.js";
import { long, matrix, needed, noDefault, output, since, takes, text, vector } from "./define.js";
import type { Rows } from "./define.js";
import { featuresCol, labelCol, predictionCol, weightCol } from "./shared.js";
import { ANY_ROWS, MATRIX, NUMBER, NUMBERS, OF_FEATURES, OF_FRAME } from "./shared.js";

const PREDICTOR = { featuresCol, labelCol, predictionCol };
const WEIGHTED = { ...PREDICTOR, weightCol };

const SCORED = {
  /** Gets each class's score, before it is made a probability. An empty name leaves it out. */
  rawPredictionCol: output(vectorType, "rawPrediction"),
};
const PROBABLE = {
  ...SCORED,
  /** Gets each class's probability. An empty name leaves it out. */
  probabilityCol: output(vectorType, "probability"),
  /** One for each class. The class whose probability is the largest multiple of its own wins. */
  thresholds: doubles(),
};

const ITERATIVE = {
  /** The most iterations. */
  maxIter: int(100),
  /** Iterating stops when it gains less than this. */
  tol: double(1e-6),
};
const INTERCEPT = {
  /** Whether the model has a constant term. */
  fitIntercept: boolean(true),
};
const PENALTY = {
  /** How strongly large coefficients are penalised. */
  regParam: double(0),
};
const SUMMED = {
  /** Levels of the tree in which the partitions' sums are added. */
  aggregationDepth: int(2),
};
const BLOCKED = {
  /** How many MB of rows are multiplied at once. With 0, Spark chooses. */
  maxBlockSizeInMB: double(0),
};
const LINEAR = {
  ...WEIGHTED,
  ...ITERATIVE,
  ...INTERCEPT,
  ...PENALTY,
  ...SUMMED,
  ...BLOCKED,
  /** Whether the penalty applies to features scaled to one deviation. */
  standardization: boolean(true),
};
const ELASTIC = {
  /** The share of the penalty that is L1: 0 is ridge, and 1 is lasso. */
  elasticNetParam: double(0),
};

const FACTORIZED = {
  ...WEIGHTED,
  ...ITERATIVE,
  ...INTERCEPT,
  ...PENALTY,
  /** The length of each feature's factor. */
  factorSize: int(8),
  /** Whether each feature also has a coefficient by itself. */
  fitLinear: boolean(true),
  /** The spread of the random factors that it starts from. */
  initStd: double(0.01),
  /** The share of the rows that one iteration reads. */
  miniBatchFraction: double(1),
  solver: choice("adamW", "gd"),
  /** The learning rate. */
  stepSize: double(1),
  seed: long(),
};

const TREE = {
  ...WEIGHTED,
  /** Gets the number of the leaf that a row reaches in each tree. */
  leafCol: output(vectorType, ""),
  /** The most splits from root to leaf. */
  maxDepth: int(5),
  /** Into how many ranges a feature is cut. No feature may have more categories. */
  maxBins: int(32),
  /** What a split must gain to be made. */
  minInfoGain: double(0),
  /** The fewest rows on either side of a split. */
  minInstancesPerNode: int(1),
  /** The least share of all weight on either side of a split. */
  minWeightFractionPerNode: double(0),
  /** The memory for one round's histograms. */
  maxMemoryInMB: int(256),
  /** Whether to remember each row's node, which helps deep trees. */
  cacheNodeIds: boolean(false),
  /** Iterations between checkpoints, on a server that has a folder for them. */
  checkpointInterval: int(10),
  seed: long(),
};
const CLASS_TREE = {
  ...TREE,
  ...PROBABLE,
  impurity: choice("gini", "entropy"),
  /** Whether sibling leaves that predict one class are merged. Needs Spark 4.3. */
  pruneTree: since(3, boolean(true)),
};
const VALUE_TREE = { ...TREE, impurity: choice("variance") };
const SAMPLED = {
  /** The share of the rows that each tree sees. */
  subsamplingRate: double(1),
};
const FOREST = {
  ...SAMPLED,
  numTrees: int(20),
  /** Whether a tree's rows are drawn with replacement. */
  bootstrap: boolean(true),
  /** Features to try at a split: "auto", "all", "onethird", "sqrt", "log2", a share or a count. */
  featureSubsetStrategy: text("auto"),
};
const BOOSTED = {
  ...VALUE_TREE,
  ...SAMPLED,
  /** The most trees. */
  maxIter: int(20),
  /** The learning rate. */
  stepSize: double(0.1),
  /** Features to try at a split: "auto", "all", "onethird", "sqrt", "log2", a share or a count. */
  featureSubsetStrategy: text("all"),
  /** True for the rows that are held out, to tell when to stop. */
  validationIndicatorCol: forFit(input(["booleans"])),
  /** Boosting stops when the held-out rows gain less than this. */
  validationTol: double(0.01),
};

const PREDICTS = {
  numFeatures: NUMBER,
  /** The prediction for one vector. For many, use `transform`. */
  predict: gives("number", OF_FEATURES),
};
const CLASSIFIES = { ...PREDICTS, numClasses: NUMBER, predictRaw: gives("numbers", OF_FEATURES) };
const GIVES_ODDS = { ...CLASSIFIES, predictProbability: gives("numbers", OF_FEATURES) };
const LINE = { coefficients: NUMBERS, intercept: NUMBER };
const FACTORS = { intercept: NUMBER, linear: NUMBERS, factors: MATRIX };
const SPLITS = {
  /** Each feature's share of what the splits gained. */
  featureImportances: NUMBERS,
  /** The splits, as indented text. */
  toDebugString: gives("text"),
};
const ONE_TREE = {
  ...SPLITS,
  depth: NUMBER,
  numNodes: NUMBER,
  predictLeaf: gives("number", OF_FEATURES),
};
const ENSEMBLE = {
  ...SPLITS,
  getNumTrees: NUMBER,
  totalNumNodes: NUMBER,
  treeWeights: NUMBERS,
  predictLeaf: gives("numbers", OF_FEATURES),
  /** Each tree as a model. They are closed with this one. */
  trees: gives({ trees: "DecisionTreeRegressor" }),
};

const HISTORY = {
  /** The loss at the start, and after each iteration. */
  objectiveHistory: NUMBERS,
  totalIterations: NUMBER,
};
const OF_BETA = takes<[beta?: number]>({ beta: double(1) });
const CLASS_SCORES = {
  predictions: gives(ANY_ROWS),
  /** The classes, in the order of the scores by label. */
  labels: NUMBERS,
  accuracy: NUMBER,
  truePositiveRateByLabel: NUMBERS,
  falsePositiveRateByLabel: NUMBERS,
  precisionByLabel: NUMBERS,
  recallByLabel: NUMBERS,
  fMeasureByLabel: gives("numbers", OF_BETA),
  weightedTruePositiveRate: NUMBER,
  weightedFalsePositiveRate: NUMBER,
  weightedPrecision: NUMBER,
  weightedRecall: NUMBER,
  weightedFMeasure: gives("number", OF_BETA),
};
const BINARY_SCORES = {
  ...CLASS_SCORES,
  /** Only for two classes. */
  areaUnderROC: NUMBER,
  /** Only for two classes. */
  roc: gives({ rows: { FPR: T.double, TPR: T.double } }),
  /** Only for two classes. */
  pr: gives({ rows: { recall: T.double, precision: T.double } }),
  /** Only for two classes. */
  fMeasureByThreshold: gives({ rows: { threshold: T.double, "F-Measure": T.double } }),
  /** Only for two classes. */
  precisionByThreshold: gives({ rows: { threshold: T.double, precision: T.double } }),
  /** Only for two classes. */
  recallByThreshold: gives({ rows: { threshold: T.double, recall: T.double } }),
};
const BINARY_TRAINING = { ...BINARY_SCORES, ...HISTORY };
const EVALUATES = {
  /** The summary's scores, on other rows. */
  evaluate: gives({ summary: BINARY_SCORES }, OF_FRAME),
};

const SIGNIFICANCE = {
  /** Only from a fit by normal equations. The intercept's comes last. */
  coefficientStandardErrors: NUMBERS,
  /** Only from a fit by normal equations. The intercept's comes last. */
  tValues: NUMBERS,
  /** Only from a fit by normal equations. The intercept's comes last. */
  pValues: NUMBERS,
};
const FIT_SIZE = { predictions: gives(ANY_ROWS), numInstances: NUMBER, degreesOfFreedom: NUMBER };
const LINE_SCORES = {
  ...FIT_SIZE,
  explainedVariance: NUMBER,
  meanAbsoluteError: NUMBER,
  meanSquaredError: NUMBER,
  rootMeanSquaredError: NUMBER,
  r2: NUMBER,
  r2adj: NUMBER,
  /** The least and the greatest weighted residual. */
  devianceResiduals: NUMBERS,
  residuals: gives({ rows: { residuals: T.double } }),
};
const GLM_SCORES = {
  ...FIT_SIZE,
  aic: NUMBER,
  deviance: NUMBER,
  nullDeviance: NUMBER,
  dispersion: NUMBER,
  rank: NUMBER,
  residualDegreeOfFreedom: NUMBER,
  residualDegreeOfFreedomNull: NUMBER,
  /** One column, named as `devianceResiduals` is. */
  residuals: gives(
    ANY_ROWS,
    takes<[kind?: "deviance" | "pearson" | "working" | "response"]>({
      kind: choice("deviance", "pearson", "working", "response"),
    }),
  ),
};

export const SUPERVISED = {
  LogisticRegression: {
    family: "classification",
    params: {
      ...LINEAR,
      ...ELASTIC,
      ...PROBABLE,
      family: choice("auto", "binomial", "multinomial"),
      /** With two classes, the probability above which a row is of class 1. */
      threshold: double(0.5),
      /** One row, or one for each class if the family is multinomial. */
      lowerBoundsOnCoefficients: matrix(),
      /** One row, or one for each class if the family is multinomial. */
      upperBoundsOnCoefficients: matrix(),
      lowerBoundsOnIntercepts: vector(),
      upperBoundsOnIntercepts: vector(),
    },
    members: {
      ...GIVES_ODDS,
      ...LINE,
      ...EVALUATES,
      coefficientMatrix: MATRIX,
      interceptVector: NUMBERS,
    },
    summary: BINARY_TRAINING,
  },
  LinearSVC: {
    family: "classification",
    params: {
      ...LINEAR,
      ...SCORED,
      /** The score above which a row is of class 1. */
      threshold: double(0),
    },
    members: { ...CLASSIFIES, ...LINE, ...EVALUATES },
    summary: BINARY_TRAINING,
  },
  NaiveBayes: {
    family: "classification",
    params: {
      ...WEIGHTED,
      ...PROBABLE,
      modelType: choice("multinomial", "complement", "bernoulli", "gaussian"),
      /** Added to every count. */
      smoothing: double(1),
    },
    members: {
      ...GIVES_ODDS,
      /** The logarithm of each class's share. */
      pi: NUMBERS,
      /** For each class, each feature's log probability, or its mean in a Gaussian model. */
      theta: MATRIX,
      /** For each class, each feature's variance in a Gaussian model. */
      sigma: MATRIX,
    },
  },
  FMClassifier: {
    family: "classification",
    params: { ...FACTORIZED, ...PROBABLE },
    members: { ...GIVES_ODDS, ...FACTORS, ...EVALUATES },
    summary: BINARY_TRAINING,
  },
  MultilayerPerceptronClassifier: {
    family: "classification",
    params: {
      ...PREDICTOR,
      ...PROBABLE,
      ...ITERATIVE,
      /** The size of each layer, from the number of features to the number of classes. */
      layers: needed(ints()),
      /** How many rows are multiplied at once. */
      blockSize: int(128),
      initialWeights: vector(),
      solver: choice("l-bfgs", "gd"),
      /** The learning rate of "gd". */
      stepSize: double(0.03),
      seed: long(),
    },
    members: {
      ...GIVES_ODDS,
      weights: NUMBERS,
      evaluate: gives({ summary: CLASS_SCORES }, OF_FRAME),
    },
    summary: { ...CLASS_SCORES, ...HISTORY },
  },
  DecisionTreeClassifier: {
    family: "classification",
    params: { ...CLASS_TREE, leafCol: output(T.double, "") },
    members: { ...GIVES_ODDS, ...ONE_TREE },
  },
  RandomForestClassifier: {
    family: "classification",
    params: { ...CLASS_TREE, ...FOREST },
    members: {
      ...GIVES_ODDS,
      ...ENSEMBLE,
      ...EVALUATES,
      trees: gives({ trees: "DecisionTreeClassifier" }),
    },
    summary: BINARY_TRAINING,
  },
  GBTClassifier: {
    family: "classification",
    params: { ...BOOSTED, ...PROBABLE, lossType: choice("logistic") },
    members: {
      ...GIVES_ODDS,
      ...ENSEMBLE,
      /** The loss on a frame after each tree. */
      evaluateEachIteration: gives("numbers", OF_FRAME),
    },
  },

  LinearRegression: {
    family: "regression",
    params: {
      ...LINEAR,
      ...ELASTIC,
      loss: choice("squaredError", "huber"),
      /** For "huber", how many scales from the line a row starts to count as an outlier. */
      epsilon: double(1.35),
      solver: choice("auto", "normal", "l-bfgs"),
    },
    members: {
      ...PREDICTS,
      ...LINE,
      scale: NUMBER,
      evaluate: gives({ summary: LINE_SCORES }, OF_FRAME),
    },
    summary: { ...LINE_SCORES, ...SIGNIFICANCE, ...HISTORY },
  },
  GeneralizedLinearRegression: {
    family: "regression",
    params: {
      ...WEIGHTED,
      ...ITERATIVE,
      ...INTERCEPT,
      ...PENALTY,
      ...SUMMED,
      maxIter: int(25),
      family: choice("gaussian", "binomial", "poisson", "gamma", "tweedie"),
      /** Each family has a default of its own. "tweedie" takes `linkPower` instead. */
      link: noDefault(choice("identity", "log", "inverse", "logit", "probit", "cloglog", "sqrt")),
      /** For "tweedie", the power that the link raises the mean to. */
      linkPower: double(),
      /** For "tweedie", the power of the mean that the variance grows with. */
      variancePower: double(0),
      /** Gets the prediction before the link is undone. */
      linkPredictionCol: output(T.double),
      /** A term whose coefficient is fixed at 1. */
      offsetCol: input(["numbers"]),
      solver: choice("irls"),
    },
    members: { ...PREDICTS, ...LINE, evaluate: gives({ summary: GLM_SCORES }, OF_FRAME) },
    summary: { ...GLM_SCORES, ...SIGNIFICANCE, numIterations: NUMBER, solver: gives("text") },
  },
  AFTSurvivalRegression: {
    family: "regression",
    params: {
      ...PREDICTOR,
      ...ITERATIVE,
      ...INTERCEPT,
      ...SUMMED,
      ...BLOCKED,
      /** 1 where the event was seen, and 0 where watching stopped before it. */
      censorCol: forFit(input(["numbers"], "censor")),
      quantileProbabilities: doubles([0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99]),
      /** Gets the time at each of `quantileProbabilities`. */
      quantilesCol: output(vectorType),
    },
    members: {
      ...PREDICTS,
      ...LINE,
      scale: NUMBER,
      predictQuantiles: gives("numbers", OF_FEATURES),
    },
  },
  IsotonicRegression: {
    family: "regression",
    params: {
      ...WEIGHTED,
      featuresCol: input(["vectors", "numbers"], "features"),
      /** Which number of a vector is the feature. */
      featureIndex: int(0),
      /** Whether the curve rises. Otherwise it falls. */
      isotonic: boolean(true),
    },
    members: {
      numFeatures: NUMBER,
      predict: gives("number", takes<[feature: number]>({ feature: double() })),
      /** The feature's values at which the curve bends. */
      boundaries: NUMBERS,
      /** The curve's height at each boundary. */
      predictions: NUMBERS,
    },
  },
  FMRegressor: { family: "regression", params: FACTORIZED, members: { ...PREDICTS, ...FACTORS } },
  DecisionTreeRegressor: {
    family: "regression",
    params: {
      ...VALUE_TREE,
      leafCol: output(T.double, ""),
      /** Gets the variance of the labels in a row's leaf. */
      varianceCol: output(T.double),
    },
    members: { ...PREDICTS, ...ONE_TREE },
  },
  RandomForestRegressor: {
    family: "regression",
    params: { ...VALUE_TREE, ...FOREST },
    members: { ...PREDICTS, ...ENSEMBLE },
  },
  GBTRegressor: {
    family: "regression",
    params: { ...BOOSTED, lossType: choice("squared", "absolute") },
    members: {
      ...PREDICTS,
      ...ENSEMBLE,
      /** The loss on a frame after each tree. */
      evaluateEachIteration: gives(
        "numbers",
        takes<[frame: DataFrame, loss: "squared" | "absolute"]>({
          frame: "frame",
          loss: choice("squared", "absolute"),
        }),
      ),
    },
  },
} satisfies Rows;
