import { T, type DataFrame } from "../../dataframe/index.js";
import { vectorType } from "../vectors.js";
import { boolean, choice, double, doubles, forFit, gives, input, int, long } from "./define.js";
import { output, since, takes, text, type Rows } from "./define.js";
import { ANY_ROWS, MATRIX, NUMBER, NUMBERS, OF_FEATURES, OF_FRAME, weightCol } from "./shared.js";

const POINTS = {
  /** Vectors, or arrays of doubles or floats whose type has no nulls. */
  featuresCol: input(["vectors", "arrays"], "features"),
  /** The most iterations. */
  maxIter: int(20),
  seed: long(),
};
const CLUSTERER = {
  ...POINTS,
  weightCol,
  /** Gets the number of a row's cluster. */
  predictionCol: output(T.int, "prediction"),
  /** The number of clusters. */
  k: int(2),
};
const CENTRED = { ...CLUSTERER, distanceMeasure: choice("euclidean", "cosine") };
const CHECKPOINTED = {
  /** Iterations between checkpoints, on a server that has a folder for them. */
  checkpointInterval: int(10),
};

const ASSIGNS = { numFeatures: NUMBER, predict: gives("number", OF_FEATURES) };
const CENTRES = { ...ASSIGNS, clusterCenters: gives("matrix", undefined, "clusterCenterMatrix") };
const CLUSTERS = {
  predictions: gives(ANY_ROWS),
  /** Each training row's cluster. */
  cluster: gives({ rows: { $predictionCol: T.int } }),
  clusterSizes: NUMBERS,
  k: NUMBER,
  numIter: NUMBER,
};
const COST = {
  ...CLUSTERS,
  /** The summed squared distances of the training rows from their centres. */
  trainingCost: NUMBER,
};

const FACTORS = gives({ rows: { id: T.int, features: T.array(T.float) } });
const ITEMS = {
  rows: {
    $userCol: T.int,
    recommendations: T.array(T.struct({ $itemCol: T.int, rating: T.float })),
  },
};
const USERS = {
  rows: {
    $itemCol: T.int,
    recommendations: T.array(T.struct({ $userCol: T.int, rating: T.float })),
  },
};
const FOR_ALL = takes<[count: number]>({ count: int() });
const FOR_SOME = takes<[frame: DataFrame, count: number]>({ frame: "frame", count: int() });
const ITEMSET = T.array(T.unknown);

export const UNSUPERVISED = {
  KMeans: {
    family: "clustering",
    params: {
      ...CENTRED,
      initMode: choice("k-means||", "random"),
      /** Rounds of sampling in "k-means||". */
      initSteps: int(2),
      /** Iterating stops when no centre moves further than this. */
      tol: double(1e-4),
      /** Whether distances are taken row by row, or for a block of rows at once. */
      solver: choice("auto", "row", "block"),
      /** The size of a block. With 0, Spark chooses. */
      maxBlockSizeInMB: double(0),
      /** How the rows are cached during the fit. Needs Spark 4.3. */
      intermediateStorageLevel: since(3, text("MEMORY_AND_DISK")),
    },
    members: CENTRES,
    summary: COST,
  },
  BisectingKMeans: {
    family: "clustering",
    params: {
      ...CENTRED,
      /** The most clusters. */
      k: int(4),
      /** The rows that a cluster needs to be split: a count, or below 1 a share. */
      minDivisibleClusterSize: double(1),
    },
    members: { ...CENTRES, computeCost: gives("number", OF_FRAME) },
    summary: COST,
  },
  GaussianMixture: {
    family: "clustering",
    params: {
      ...CLUSTERER,
      maxIter: int(100),
      /** Gets each cluster's probability. An empty name leaves it out. */
      probabilityCol: output(vectorType, "probability"),
      /** Iterating stops when the log likelihood gains less than this. */
      tol: double(0.01),
      /** Levels of the tree in which the partitions' sums are added. */
      aggregationDepth: int(2),
    },
    members: {
      ...ASSIGNS,
      predictProbability: gives("numbers", OF_FEATURES),
      /** Each cluster's share. */
      weights: NUMBERS,
      /** Each cluster's mean and covariance, in the types of MLlib's older API. */
      gaussiansDF: gives({
        rows: { mean: { ...T.unknown, storedAs: vectorType.storedAs }, cov: T.unknown },
      }),
    },
    summary: {
      ...CLUSTERS,
      logLikelihood: NUMBER,
      probability: gives({ rows: { $probabilityCol: vectorType } }),
    },
  },
  LDA: {
    family: "clustering",
    params: {
      ...POINTS,
      ...CHECKPOINTED,
      /** The number of topics. */
      k: int(10),
      /** Gets each topic's share of a document. */
      topicDistributionCol: output(vectorType, "topicDistribution"),
      /** "online" gives a `LocalLDAModel`, and "em" a `DistributedLDAModel`. */
      optimizer: choice("online", "em"),
      /** The prior on a document's topics: one number, or one for each topic. */
      docConcentration: doubles(),
      /** The prior on a topic's terms. */
      topicConcentration: double(),
      /** For "online", whether `docConcentration` is learnt too. */
      optimizeDocConcentration: boolean(true),
      /** For "online", how fast the learning rate falls. */
      learningDecay: double(0.51),
      /** For "online", how far the first iterations are damped. */
      learningOffset: double(1024),
      /** For "online", the share of the documents that one iteration reads. */
      subsamplingRate: double(0.05),
      /** For "em", whether the last checkpoint stays, which the model needs if an executor is lost. */
      keepLastCheckpoint: boolean(true),
    },
    members: {
      vocabSize: NUMBER,
      isDistributed: gives("boolean"),
      estimatedDocConcentration: NUMBERS,
      /** A row for each term, and a column for each topic. */
      topicsMatrix: MATRIX,
      /** Each topic's heaviest terms. */
      describeTopics: gives(
        { rows: { topic: T.int, termIndices: T.array(T.int), termWeights: T.array(T.double) } },
        takes<[maxTermsPerTopic?: number]>({ maxTermsPerTopic: int(10) }),
      ),
      logLikelihood: gives("number", OF_FRAME),
      logPerplexity: gives("number", OF_FRAME),
      /** Only for a distributed model. */
      trainingLogLikelihood: NUMBER,
      /** Only for a distributed model. */
      logPrior: NUMBER,
      /** Only for a distributed model. */
      getCheckpointFiles: gives("texts"),
      /** Only for a distributed model: its topics without its documents, as a model to close. */
      toLocal: gives({ model: "LocalLDAModel" }),
    },
  },
  ALS: {
    family: "recommendation",
    params: {
      ...CHECKPOINTED,
      /** Whole numbers that fit 32 bits. */
      userCol: input(["numbers"], "user"),
      /** Whole numbers that fit 32 bits. */
      itemCol: input(["numbers"], "item"),
      ratingCol: forFit(input(["numbers"], "rating")),
      predictionCol: output(T.float, "prediction"),
      /** The length of each user's and item's factor. */
      rank: int(10),
      /** The number of iterations. */
      maxIter: int(10),
      /** How strongly large factors are penalised. */
      regParam: double(0.1),
      /** Whether a rating is a count of uses, and not a judgement. */
      implicitPrefs: boolean(false),
      /** With `implicitPrefs`, how much each use adds to the confidence. */
      alpha: double(1),
      /** Whether the factors are kept from going below 0. */
      nonnegative: boolean(false),
      /** What `transform` does with a user or item that the fit did not see. */
      coldStartStrategy: choice("nan", "drop"),
      numUserBlocks: int(10),
      numItemBlocks: int(10),
      /** How many factors are multiplied at once, when recommending. */
      blockSize: int(4096),
      intermediateStorageLevel: text("MEMORY_AND_DISK"),
      finalStorageLevel: text("MEMORY_AND_DISK"),
      seed: long(),
    },
    members: {
      rank: NUMBER,
      userFactors: FACTORS,
      itemFactors: FACTORS,
      recommendForAllUsers: gives(ITEMS, FOR_ALL),
      recommendForAllItems: gives(USERS, FOR_ALL),
      recommendForUserSubset: gives(ITEMS, FOR_SOME),
      recommendForItemSubset: gives(USERS, FOR_SOME),
    },
  },
  FPGrowth: {
    family: "fpm",
    params: {
      /** Each row's items, none of them twice. */
      itemsCol: input(["arrays"], "items"),
      /** Gets the items that the rules add to a row's own. */
      predictionCol: output({ rule: "same", from: "itemsCol" }, "prediction"),
      /** The share of the rows in which a set must occur. */
      minSupport: double(0.3),
      /** How often a rule must hold where it applies. */
      minConfidence: double(0.8),
      numPartitions: int(),
    },
    members: {
      freqItemsets: gives({ rows: { items: ITEMSET, freq: T.long } }),
      associationRules: gives({
        rows: {
          antecedent: ITEMSET,
          consequent: ITEMSET,
          confidence: T.double,
          lift: T.double,
          support: T.double,
        },
      }),
    },
  },
} satisfies Rows;
