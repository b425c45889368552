import { T, type DataFrame } from "../../dataframe/index.js";
import { vectorType, type Vector } from "../vectors.js";
import { boolean, choice, double, doubleLists, doubles, forFit, gives, input } from "./define.js";
import { inputs, int, ints, long, needed, output, outputs, takes, text, texts } from "./define.js";
import { vector, type Param, type Rows } from "./define.js";
import { ANY_ROWS, featuresCol, labelCol, MATRIX, NUMBER, NUMBERS } from "./shared.js";

const family = "feature";
const WORDS = T.array(T.string);

const TO_VECTOR = { outputCol: needed(output(vectorType)) };
const VECTOR_TO_VECTOR = { inputCol: needed(input(["vectors"])), ...TO_VECTOR };
const WORDS_TO_VECTOR = { inputCol: needed(input(["arrays"])), ...TO_VECTOR };
const TEXT_TO_WORDS = { inputCol: needed(input(["text"])), outputCol: needed(output(WORDS)) };
const SELECTOR = { featuresCol, ...TO_VECTOR };

// These take one column and its output, or a list of each.
const OF_NUMBERS = { inputCol: input(["numbers"]), inputCols: inputs(["numbers"]) };
const TO_DOUBLES = { outputCol: output(T.double), outputCols: outputs(T.double) };

const INVALID = {
  /** For a null, NaN or unseen value: fail, drop its row, or keep it as a value of its own. */
  handleInvalid: choice("error", "skip", "keep"),
};
const UNSEEN = {
  /** For a category that the fit did not see: fail, or keep it as one of its own. */
  handleInvalid: choice("error", "keep"),
};
const QUANTILES = {
  /** By what share of the rows a quantile may be off. */
  relativeError: double(0.001),
};
const HASHED = {
  /** The length of the vectors. A power of two spreads the hashes evenly. */
  numFeatures: int(262144),
};
const PRESENCE = {
  /** Whether a term counts once, however often a row has it. */
  binary: boolean(false),
};
const LSH = {
  inputCol: needed(input(["vectors"])),
  outputCol: needed(output(T.array(vectorType))),
  /** More tables miss fewer neighbours, and cost more. */
  numHashTables: int(1),
  seed: long(),
};
const ORDER = choice("frequencyDesc", "frequencyAsc", "alphabetDesc", "alphabetAsc");
const SELECTION = choice("numTopFeatures", "percentile", "fpr", "fdr", "fwe");

const SELECTED = {
  /** The positions of the features that are kept. */
  selectedFeatures: NUMBERS,
};
const NEIGHBOURS = {
  /** The rows nearest to a key, with their distances. */
  approxNearestNeighbors: gives(
    ANY_ROWS,
    takes<[frame: DataFrame, key: Vector, count: number, distCol?: string]>({
      frame: "frame",
      key: vector(),
      count: int(),
      distCol: text("distCol"),
    }),
  ),
  /** The pairs of rows within a distance, as the structs `datasetA` and `datasetB`. */
  approxSimilarityJoin: gives(
    ANY_ROWS,
    takes<[left: DataFrame, right: DataFrame, threshold: number, distCol?: string]>({
      left: "frame",
      right: "frame",
      threshold: double(),
      distCol: text("distCol"),
    }),
  ),
};
const WORD_OR_VECTOR: Param = {
  check: text().check.or(vector().check),
  encode: (value) => (typeof value === "string" ? text() : vector()).encode(value),
};

export const FEATURE_ESTIMATORS = {
  StandardScaler: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      /** Whether the mean is subtracted, which makes sparse vectors dense. */
      withMean: boolean(false),
      /** Whether to divide by the deviation. */
      withStd: boolean(true),
    },
    members: { mean: NUMBERS, std: NUMBERS },
  },
  MinMaxScaler: {
    family,
    params: { ...VECTOR_TO_VECTOR, min: double(0), max: double(1) },
    members: { originalMin: NUMBERS, originalMax: NUMBERS },
  },
  MaxAbsScaler: { family, params: VECTOR_TO_VECTOR, members: { maxAbs: NUMBERS } },
  RobustScaler: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      ...QUANTILES,
      /** The quantile at which the range starts. */
      lower: double(0.25),
      /** The quantile at which the range ends. */
      upper: double(0.75),
      /** Whether the median is subtracted, which makes sparse vectors dense. */
      withCentering: boolean(false),
      /** Whether to divide by the range. */
      withScaling: boolean(true),
    },
    members: { median: NUMBERS, range: NUMBERS },
  },
  PCA: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      /** The number of components. */
      k: needed(int()),
    },
    members: {
      /** A row for each feature, and a column for each component. */
      pc: MATRIX,
      /** Each component's share of the variance. */
      explainedVariance: NUMBERS,
    },
  },
  Imputer: {
    family,
    params: {
      ...OF_NUMBERS,
      ...QUANTILES,
      outputCol: output({ rule: "same", from: "inputCol" }),
      outputCols: outputs({ rule: "same", from: "inputCols" }),
      strategy: choice("mean", "median", "mode"),
      /** What counts as missing, besides null. */
      missingValue: double(NaN),
    },
    members: {
      /** One row, with the value that fills each column. */
      surrogateDF: gives(ANY_ROWS),
    },
  },
  QuantileDiscretizer: {
    family,
    params: {
      ...OF_NUMBERS,
      ...TO_DOUBLES,
      ...INVALID,
      ...QUANTILES,
      numBuckets: int(2),
      /** One count for each of `inputCols`. */
      numBucketsArray: ints(),
    },
    members: {
      /** The buckets' edges, for `inputCol`. */
      getSplits: NUMBERS,
      /** The buckets' edges, for each of `inputCols`. */
      getSplitsArray: MATRIX,
    },
  },
  StringIndexer: {
    family,
    params: {
      ...INVALID,
      /** The model passes over a column that a frame lacks, such as the label of new rows. */
      inputCol: forFit(input(["text", "numbers"])),
      inputCols: forFit(inputs(["text", "numbers"])),
      outputCol: output({ rule: "ifPresent", from: "inputCol" }),
      outputCols: outputs({ rule: "ifPresent", from: "inputCols" }),
      /** The order in which the values are numbered, from 0. */
      stringOrderType: ORDER,
    },
    members: {
      /** The values of `inputCol`, by index. */
      labels: gives("texts"),
      /** The values of each input column, by index. */
      labelsArray: gives("textLists"),
    },
  },
  OneHotEncoder: {
    family,
    params: {
      ...OF_NUMBERS,
      ...UNSEEN,
      outputCol: output(vectorType),
      outputCols: outputs(vectorType),
      /** Whether the last category is the vector of zeros. */
      dropLast: boolean(true),
    },
    members: { categorySizes: NUMBERS },
  },
  TargetEncoder: {
    family,
    params: {
      ...OF_NUMBERS,
      ...TO_DOUBLES,
      ...UNSEEN,
      labelCol,
      targetType: choice("binary", "continuous"),
      /** As how many rows the overall mean is mixed into each category's. */
      smoothing: double(0),
    },
  },
  VectorIndexer: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      ...INVALID,
      /** A feature with more values than this is left as a number. */
      maxCategories: int(20),
    },
    members: {
      numFeatures: NUMBER,
      categoryMapsDF: gives({
        rows: { featureIndex: T.int, originalValue: T.double, categoryIndex: T.int },
      }),
    },
  },
  RFormula: {
    family,
    params: {
      ...INVALID,
      /** As in R, such as "spend ~ region + visits". */
      formula: needed(text()),
      featuresCol: output(vectorType, "features"),
      /** Gets the left side, if the frame has that and no such column yet. */
      labelCol: output(T.unknown, "label"),
      /** Whether a label of numbers is indexed, as one of text is. */
      forceIndexLabel: boolean(false),
      /** The order of a column's categories. The last has no feature of its own. */
      stringIndexerOrderType: ORDER,
    },
    members: { resolvedFormulaString: gives("text") },
  },
  CountVectorizer: {
    family,
    params: {
      ...WORDS_TO_VECTOR,
      ...PRESENCE,
      /** The most terms. The commonest are kept. */
      vocabSize: int(262144),
      /** The fewest rows that a term is in: a count, or below 1 a share. */
      minDF: double(1),
      /** The most rows that a term is in: a count, or below 1 a share. */
      maxDF: double(2 ** 63),
      /** How often a row must have a term for it to count: a count, or below 1 a share. */
      minTF: double(1),
    },
    members: { vocabulary: gives("texts") },
  },
  IDF: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      /** A term in fewer rows gets the weight 0. */
      minDocFreq: int(0),
    },
    members: { idf: NUMBERS, docFreq: NUMBERS, numDocs: NUMBER },
  },
  Word2Vec: {
    family,
    params: {
      ...WORDS_TO_VECTOR,
      vectorSize: int(100),
      /** How many words on each side are a word's context. */
      windowSize: int(5),
      /** A rarer word gets no vector. */
      minCount: int(5),
      /** A longer row is cut into pieces of this many words. */
      maxSentenceLength: int(1000),
      /** Passes over the rows. */
      maxIter: int(1),
      /** The learning rate. */
      stepSize: double(0.025),
      /** More are faster, and less exact. */
      numPartitions: int(1),
      seed: long(),
    },
    members: {
      getVectors: gives({ rows: { word: T.string, vector: vectorType } }),
      /** The words nearest to a word or a vector, by cosine. */
      findSynonyms: gives(
        { rows: { word: T.string, similarity: T.double } },
        takes<[word: string | Vector, count: number]>({ word: WORD_OR_VECTOR, count: int() }),
      ),
    },
  },
  ChiSqSelector: {
    family,
    params: {
      ...SELECTOR,
      labelCol,
      /** Which of the parameters of these names decides. */
      selectorType: SELECTION,
      numTopFeatures: int(50),
      /** The share of the features to keep. */
      percentile: double(0.1),
      /** A feature is kept if its p-value is below this. */
      fpr: double(0.05),
      /** The false discovery rate to stay under. */
      fdr: double(0.05),
      /** The family-wise error rate to stay under. */
      fwe: double(0.05),
    },
    members: SELECTED,
  },
  UnivariateFeatureSelector: {
    family,
    params: {
      ...SELECTOR,
      labelCol,
      featureType: needed(choice("categorical", "continuous")),
      labelType: needed(choice("categorical", "continuous")),
      selectionMode: SELECTION,
      /** The count, share or error rate, as `selectionMode` has it. */
      selectionThreshold: double(),
    },
    members: SELECTED,
  },
  VarianceThresholdSelector: {
    family,
    params: {
      ...SELECTOR,
      /** A feature is kept if its variance is above this. */
      varianceThreshold: double(0),
    },
    members: SELECTED,
  },
  BucketedRandomProjectionLSH: {
    family,
    params: {
      ...LSH,
      /** Wider buckets miss fewer neighbours, and hold more strangers. */
      bucketLength: needed(double()),
    },
    members: NEIGHBOURS,
  },
  MinHashLSH: { family, params: LSH, members: NEIGHBOURS },
} satisfies Rows;

export const TRANSFORMERS = {
  VectorAssembler: {
    family,
    params: {
      inputCols: needed(inputs(["numbers", "booleans", "vectors"])),
      ...TO_VECTOR,
      /** For a null or NaN: fail, drop its row, or keep it as NaN. */
      handleInvalid: choice("error", "skip", "keep"),
    },
  },
  VectorSlicer: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      /** The positions to keep. */
      indices: ints([]),
      /** The features to keep after those, by the names that the column's metadata has. */
      names: texts([]),
    },
  },
  VectorSizeHint: {
    family,
    params: {
      inputCol: needed(input(["vectors"])),
      size: needed(int()),
      /** For a null or a vector of another size: fail, drop its row, or do not look. */
      handleInvalid: choice("error", "skip", "optimistic"),
    },
  },
  Normalizer: {
    family,
    params: {
      ...VECTOR_TO_VECTOR,
      /** Which norm: 1 or more, or `Infinity`. */
      p: double(2),
    },
  },
  ElementwiseProduct: { family, params: { ...VECTOR_TO_VECTOR, scalingVec: needed(vector()) } },
  PolynomialExpansion: { family, params: { ...VECTOR_TO_VECTOR, degree: int(2) } },
  DCT: { family, params: { ...VECTOR_TO_VECTOR, inverse: boolean(false) } },
  Interaction: {
    family,
    params: { inputCols: needed(inputs(["numbers", "booleans", "vectors"])), ...TO_VECTOR },
  },
  Binarizer: {
    family,
    params: {
      inputCol: input(["numbers", "vectors"]),
      inputCols: inputs(["numbers", "vectors"]),
      outputCol: output({ rule: "alike", from: "inputCol" }),
      outputCols: outputs({ rule: "alike", from: "inputCols" }),
      /** A number above this becomes 1, and any other 0. */
      threshold: double(0),
      /** One for each of `inputCols`. */
      thresholds: doubles(),
    },
  },
  Bucketizer: {
    family,
    params: {
      ...OF_NUMBERS,
      ...TO_DOUBLES,
      ...INVALID,
      /** The buckets' edges, rising. Use `-Infinity` and `Infinity` for open ends. */
      splits: doubles(),
      /** The edges for each of `inputCols`. */
      splitsArray: doubleLists(),
    },
  },
  IndexToString: {
    family,
    params: {
      inputCol: needed(input(["numbers"])),
      outputCol: needed(output(T.string)),
      /** The text for each index. Without it, the column's metadata gives them. */
      labels: texts(),
    },
  },
  Tokenizer: { family, params: TEXT_TO_WORDS },
  RegexTokenizer: {
    family,
    params: {
      ...TEXT_TO_WORDS,
      /** A regular expression of Java's. */
      pattern: text("\\s+"),
      /** Whether the pattern matches what lies between the words. Otherwise it matches the words. */
      gaps: boolean(true),
      minTokenLength: int(1),
      toLowercase: boolean(true),
    },
  },
  StopWordsRemover: {
    family,
    params: {
      inputCol: input(["arrays"]),
      inputCols: inputs(["arrays"]),
      outputCol: output(WORDS),
      outputCols: outputs(WORDS),
      /** The words to drop. Without it, Spark's list for English. */
      stopWords: texts(),
      caseSensitive: boolean(false),
      /** Whose rules of case apply. Without it, the server's. */
      locale: text(),
    },
  },
  NGram: {
    family,
    params: {
      inputCol: needed(input(["arrays"])),
      outputCol: needed(output(WORDS)),
      /** How many words each run has. */
      n: int(2),
    },
  },
  HashingTF: { family, params: { ...WORDS_TO_VECTOR, ...HASHED, ...PRESENCE } },
  FeatureHasher: {
    family,
    params: {
      inputCols: needed(inputs(["numbers", "booleans", "text"])),
      ...TO_VECTOR,
      ...HASHED,
      /** Those of the columns of numbers that hold categories. */
      categoricalCols: texts(),
    },
  },
  SQLTransformer: {
    family,
    params: {
      /** A query in which `__THIS__` names the frame. */
      statement: needed(text()),
    },
  },
} satisfies Rows;
