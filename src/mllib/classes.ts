// The table's classes under MLlib's names.
import { estimator, evaluator, modelOf, transformer } from "./generate.js";
import { fromList, loadDefaultStopWords } from "./helpers.js";
import type { Model } from "./model.js";

/** Classifies by a linear model of the log odds, for two classes or more. */
export const LogisticRegression = estimator("LogisticRegression");
export const LogisticRegressionModel = modelOf("LogisticRegression");
export type LogisticRegressionModel = Model<"LogisticRegression">;

/** Separates two classes by the plane with the widest margin. */
export const LinearSVC = estimator("LinearSVC");
export const LinearSVCModel = modelOf("LinearSVC");
export type LinearSVCModel = Model<"LinearSVC">;

/** Classifies as if the features were independent within each class. */
export const NaiveBayes = estimator("NaiveBayes");
export const NaiveBayesModel = modelOf("NaiveBayes");
export type NaiveBayesModel = Model<"NaiveBayes">;

/** Separates two classes by a factorization machine, which learns how pairs of features interact. */
export const FMClassifier = estimator("FMClassifier");
export const FMClassificationModel = modelOf("FMClassifier");
export type FMClassificationModel = Model<"FMClassifier">;

/** Classifies by a fully connected neural network. */
export const MultilayerPerceptronClassifier = estimator("MultilayerPerceptronClassifier");
export const MultilayerPerceptronClassificationModel = modelOf("MultilayerPerceptronClassifier");
export type MultilayerPerceptronClassificationModel = Model<"MultilayerPerceptronClassifier">;

/** Classifies by one tree of splits. */
export const DecisionTreeClassifier = estimator("DecisionTreeClassifier");
export const DecisionTreeClassificationModel = modelOf("DecisionTreeClassifier");
export type DecisionTreeClassificationModel = Model<"DecisionTreeClassifier">;

/** Classifies by the vote of trees that each saw a random part of the data. */
export const RandomForestClassifier = estimator("RandomForestClassifier");
export const RandomForestClassificationModel = modelOf("RandomForestClassifier");
export type RandomForestClassificationModel = Model<"RandomForestClassifier">;

/** Separates two classes by trees that each correct the ones before. */
export const GBTClassifier = estimator("GBTClassifier");
export const GBTClassificationModel = modelOf("GBTClassifier");
export type GBTClassificationModel = Model<"GBTClassifier">;

/** Predicts a number by a linear model, with least squares or Huber's loss. */
export const LinearRegression = estimator("LinearRegression");
export const LinearRegressionModel = modelOf("LinearRegression");
export type LinearRegressionModel = Model<"LinearRegression">;

/** Predicts counts, shares or amounts by a linear model behind a link function. */
export const GeneralizedLinearRegression = estimator("GeneralizedLinearRegression");
export const GeneralizedLinearRegressionModel = modelOf("GeneralizedLinearRegression");
export type GeneralizedLinearRegressionModel = Model<"GeneralizedLinearRegression">;

/** Predicts the time until an event, from rows of which some ended before it. */
export const AFTSurvivalRegression = estimator("AFTSurvivalRegression");
export const AFTSurvivalRegressionModel = modelOf("AFTSurvivalRegression");
export type AFTSurvivalRegressionModel = Model<"AFTSurvivalRegression">;

/** Fits a curve of one feature that only rises, or only falls. */
export const IsotonicRegression = estimator("IsotonicRegression");
export const IsotonicRegressionModel = modelOf("IsotonicRegression");
export type IsotonicRegressionModel = Model<"IsotonicRegression">;

/** Predicts a number by a factorization machine, which learns how pairs of features interact. */
export const FMRegressor = estimator("FMRegressor");
export const FMRegressionModel = modelOf("FMRegressor");
export type FMRegressionModel = Model<"FMRegressor">;

/** Predicts a number by one tree of splits. */
export const DecisionTreeRegressor = estimator("DecisionTreeRegressor");
export const DecisionTreeRegressionModel = modelOf("DecisionTreeRegressor");
export type DecisionTreeRegressionModel = Model<"DecisionTreeRegressor">;

/** Predicts a number by the mean of trees that each saw a random part of the data. */
export const RandomForestRegressor = estimator("RandomForestRegressor");
export const RandomForestRegressionModel = modelOf("RandomForestRegressor");
export type RandomForestRegressionModel = Model<"RandomForestRegressor">;

/** Predicts a number by trees that each correct the ones before. */
export const GBTRegressor = estimator("GBTRegressor");
export const GBTRegressionModel = modelOf("GBTRegressor");
export type GBTRegressionModel = Model<"GBTRegressor">;

/** MLlib's K-means. The root of this package has Sparkwright's own. */
export const KMeans = estimator("KMeans");
export const KMeansModel = modelOf("KMeans");
export type KMeansModel = Model<"KMeans">;

/** Clusters by splitting in two, again and again. */
export const BisectingKMeans = estimator("BisectingKMeans");
export const BisectingKMeansModel = modelOf("BisectingKMeans");
export type BisectingKMeansModel = Model<"BisectingKMeans">;

/** Clusters as a mixture of normal distributions, with a probability for each. */
export const GaussianMixture = estimator("GaussianMixture");
export const GaussianMixtureModel = modelOf("GaussianMixture");
export type GaussianMixtureModel = Model<"GaussianMixture">;

/** Finds the topics of documents, from their counts of terms. */
export const LDA = estimator("LDA");
export const LocalLDAModel = modelOf("LDA", "LocalLDAModel");
export const DistributedLDAModel = modelOf("LDA", "DistributedLDAModel");
export type LDAModel = Model<"LDA">;

/** Recommends, by factoring the ratings into a vector for each user and item. */
export const ALS = estimator("ALS");
export const ALSModel = modelOf("ALS");
export type ALSModel = Model<"ALS">;

/** Finds the items that often occur together, and rules between them. */
export const FPGrowth = estimator("FPGrowth");
export const FPGrowthModel = modelOf("FPGrowth");
export type FPGrowthModel = Model<"FPGrowth">;

/** Scales each feature to a deviation of 1. */
export const StandardScaler = estimator("StandardScaler");
export const StandardScalerModel = modelOf("StandardScaler");
export type StandardScalerModel = Model<"StandardScaler">;

/** Scales each feature to a given range. */
export const MinMaxScaler = estimator("MinMaxScaler");
export const MinMaxScalerModel = modelOf("MinMaxScaler");
export type MinMaxScalerModel = Model<"MinMaxScaler">;

/** Divides each feature by its largest magnitude, which keeps vectors sparse. */
export const MaxAbsScaler = estimator("MaxAbsScaler");
export const MaxAbsScalerModel = modelOf("MaxAbsScaler");
export type MaxAbsScalerModel = Model<"MaxAbsScaler">;

/** Scales each feature by the range between two quantiles, which outliers do not sway. */
export const RobustScaler = estimator("RobustScaler");
export const RobustScalerModel = modelOf("RobustScaler");
export type RobustScalerModel = Model<"RobustScaler">;

/** Projects vectors onto the k directions in which they vary most. */
export const PCA = estimator("PCA");
export const PCAModel = modelOf("PCA");
export type PCAModel = Model<"PCA">;

/** Fills the gaps in columns of numbers. */
export const Imputer = estimator("Imputer");
export const ImputerModel = modelOf("Imputer");
export type ImputerModel = Model<"Imputer">;

/** Finds buckets of about as many rows each. Its model is saved, and loaded, as a `Bucketizer`. */
export const QuantileDiscretizer = estimator("QuantileDiscretizer");

/** Numbers the distinct values of a column. */
export const StringIndexer = estimator("StringIndexer");
export const StringIndexerModel = Object.assign(modelOf("StringIndexer"), {
  /** A model that numbers these values, in this order. */
  fromLabels: fromList("StringIndexer", "stringIndexerModelFromLabels"),
});
export type StringIndexerModel = Model<"StringIndexer">;

/** Turns a category's number into a sparse vector with a single 1. */
export const OneHotEncoder = estimator("OneHotEncoder");
export const OneHotEncoderModel = modelOf("OneHotEncoder");
export type OneHotEncoderModel = Model<"OneHotEncoder">;

/** Replaces a category's number by the mean label of its rows. */
export const TargetEncoder = estimator("TargetEncoder");
export const TargetEncoderModel = modelOf("TargetEncoder");
export type TargetEncoderModel = Model<"TargetEncoder">;

/** Finds the features of a vector that are categories, and numbers their values. */
export const VectorIndexer = estimator("VectorIndexer");
export const VectorIndexerModel = modelOf("VectorIndexer");
export type VectorIndexerModel = Model<"VectorIndexer">;

/** Makes the features and the label from a formula in R's notation. */
export const RFormula = estimator("RFormula");
export const RFormulaModel = modelOf("RFormula");
export type RFormulaModel = Model<"RFormula">;

/** Learns a vocabulary, and counts its terms in each row. */
export const CountVectorizer = estimator("CountVectorizer");
export const CountVectorizerModel = Object.assign(modelOf("CountVectorizer"), {
  /** A model that counts these terms, in this order. */
  fromVocabulary: fromList("CountVectorizer", "countVectorizerModelFromVocabulary"),
});
export type CountVectorizerModel = Model<"CountVectorizer">;

/** Weighs down the terms that many rows have. */
export const IDF = estimator("IDF");
export const IDFModel = modelOf("IDF");
export type IDFModel = Model<"IDF">;

/** Learns a vector for each word, and gives a row the mean of its words'. */
export const Word2Vec = estimator("Word2Vec");
export const Word2VecModel = modelOf("Word2Vec");
export type Word2VecModel = Model<"Word2Vec">;

/** Keeps the categorical features that depend most on the label. Spark prefers `UnivariateFeatureSelector`. */
export const ChiSqSelector = estimator("ChiSqSelector");
export const ChiSqSelectorModel = modelOf("ChiSqSelector");
export type ChiSqSelectorModel = Model<"ChiSqSelector">;

/** Keeps the features that, each by itself, say most about the label. */
export const UnivariateFeatureSelector = estimator("UnivariateFeatureSelector");
export const UnivariateFeatureSelectorModel = modelOf("UnivariateFeatureSelector");
export type UnivariateFeatureSelectorModel = Model<"UnivariateFeatureSelector">;

/** Drops the features that hardly vary. */
export const VarianceThresholdSelector = estimator("VarianceThresholdSelector");
export const VarianceThresholdSelectorModel = modelOf("VarianceThresholdSelector");
export type VarianceThresholdSelectorModel = Model<"VarianceThresholdSelector">;

/** Hashes vectors so that those near in Euclidean distance tend to collide. */
export const BucketedRandomProjectionLSH = estimator("BucketedRandomProjectionLSH");
export const BucketedRandomProjectionLSHModel = modelOf("BucketedRandomProjectionLSH");
export type BucketedRandomProjectionLSHModel = Model<"BucketedRandomProjectionLSH">;

/** Hashes sets so that those with many common members tend to collide. */
export const MinHashLSH = estimator("MinHashLSH");
export const MinHashLSHModel = modelOf("MinHashLSH");
export type MinHashLSHModel = Model<"MinHashLSH">;

/** Joins columns of numbers, booleans and vectors into one vector. */
export const VectorAssembler = transformer("VectorAssembler");
/** Keeps some of a vector's features. */
export const VectorSlicer = transformer("VectorSlicer");
/** States the length of a column's vectors, which a stream cannot find out. */
export const VectorSizeHint = transformer("VectorSizeHint");
/** Scales each vector to a norm of 1. */
export const Normalizer = transformer("Normalizer");
/** Multiplies each feature by a weight of its own. */
export const ElementwiseProduct = transformer("ElementwiseProduct");
/** Adds the powers and products of the features, up to a degree. */
export const PolynomialExpansion = transformer("PolynomialExpansion");
/** Takes each vector's discrete cosine transform. */
export const DCT = transformer("DCT");
/** Gives every product of one feature from each column. */
export const Interaction = transformer("Interaction");
/** Turns numbers into 0 or 1, by a threshold. */
export const Binarizer = transformer("Binarizer");
/** Turns a number into that of its bucket, by given edges. */
export const Bucketizer = transformer("Bucketizer");
/** Turns the numbers of a `StringIndexer` back into text. */
export const IndexToString = transformer("IndexToString");
/** Lowers the case of text, and splits it at white space. */
export const Tokenizer = transformer("Tokenizer");
/** Splits text by a regular expression. */
export const RegexTokenizer = transformer("RegexTokenizer");
/** Drops common words from lists of words. */
export const StopWordsRemover = Object.assign(transformer("StopWordsRemover"), {
  loadDefaultStopWords,
});
/** Gives each run of n words in a list. */
export const NGram = transformer("NGram");
/** Counts each row's terms by their hashes, with no vocabulary. */
export const HashingTF = transformer("HashingTF");
/** Hashes columns of numbers and categories into one sparse vector. */
export const FeatureHasher = transformer("FeatureHasher");
/** Runs a query on the frame. */
export const SQLTransformer = transformer("SQLTransformer");

/** Scores predicted numbers. */
export const RegressionEvaluator = evaluator("RegressionEvaluator");
/** Scores how well two classes are ranked apart. */
export const BinaryClassificationEvaluator = evaluator("BinaryClassificationEvaluator");
/** Scores predicted classes. */
export const MulticlassClassificationEvaluator = evaluator("MulticlassClassificationEvaluator");
/** Scores predicted sets of classes. */
export const MultilabelClassificationEvaluator = evaluator("MultilabelClassificationEvaluator");
/** Scores ranked lists against the items that are relevant. */
export const RankingEvaluator = evaluator("RankingEvaluator");
/** Scores clusters by their silhouette. */
export const ClusteringEvaluator = evaluator("ClusteringEvaluator");
