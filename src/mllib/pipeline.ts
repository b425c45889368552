import { z } from "zod";
import { InputError } from "../common/input-error.js";
import { parseOptions } from "../common/options.js";
import { quote } from "../common/wording.js";
import type { ActionOptions } from "../connect/index.js";
import type { AnySchema, DataFrame, SparkSession } from "../dataframe/index.js";
import { newUid } from "./operators.js";
import { closeAll, sessionOf } from "./server.js";
import { Folder, read, READERS, readParts, save, saveable } from "./storage.js";
import type { Metadata, SaveOptions, Write } from "./storage.js";
import type { After, Fitted, FittingStage, FrameFor, Stage, TransformingStage } from "./typing.js";

export function isFitting(stage: unknown): stage is FittingStage {
  return typeof (stage as Partial<FittingStage> | undefined)?.fit === "function";
}

export const STAGE = z.custom<Stage>(
  (stage) =>
    isFitting(stage) ||
    typeof (stage as Partial<TransformingStage> | undefined)?.transform === "function",
  "must be an estimator, a transformer or a model",
);

/** An estimator that is not MLlib's reports progress in its own way, so it gets only the signal. */
export function fitStage(
  stage: FittingStage,
  frame: DataFrame,
  options: ActionOptions,
): Promise<TransformingStage> {
  return stage.fit(frame as never, "writer" in stage ? options : { signal: options.signal });
}

type FittedStages<Stages> = { readonly [I in keyof Stages]: Fitted<Stages[I]> };

/** Stages to fit and apply in turn: MLlib's estimators, transformers and models, and Sparkwright's. */
export class Pipeline<const Stages extends readonly Stage[] = readonly Stage[]> {
  /** For the compiler only. */
  declare readonly "~stage": Stages;
  readonly stages: Stages;
  /** Names the stage in saved pipelines. */
  readonly uid: string = newUid("Pipeline");

  constructor(params: { readonly stages: Stages }) {
    const stages = z.array(STAGE, { error: "must be a list of stages" }).readonly();
    this.stages = parseOptions(z.strictObject({ stages }), params).stages as Stages;
  }

  /**
   * Reads a pipeline that is not fitted yet.
   * @example
   * const pipeline = await Pipeline.load(spark, "hdfs:///pipelines/churn");
   */
  static async load(spark: SparkSession, path: string, options?: ActionOptions): Promise<Pipeline> {
    return (await read(Folder.toRead(spark, path, options), "Pipeline")) as Pipeline;
  }

  /**
   * Fits each estimator on what the stages before it give. If one fails, no model stays behind.
   * @example
   * const filler = new Imputer({ inputCol: "spend", outputCol: "filled" });
   * const stages = [filler, new CanopyKMeans({ features: ["filled"], k: 3 })] as const;
   * await using fitted = await new Pipeline({ stages }).fit(sales);
   */
  async fit<Self, S extends AnySchema>(
    this: Self,
    frame: FrameFor<Self, S>,
    options?: ActionOptions,
  ): Promise<PipelineModel<FittedStages<Stages>>>;
  async fit(frame: DataFrame, options: ActionOptions = {}): Promise<unknown> {
    const spark = sessionOf(frame);
    const [stages, made]: TransformingStage[][] = [[], []];
    try {
      for (const stage of this.stages) {
        const fitted = isFitting(stage) ? await fitStage(stage, frame, options) : stage;
        if (fitted !== stage) made.push(fitted);
        stages.push(fitted);
        frame = fitted.transform(frame as never);
      }
    } catch (error) {
      await closeAll(made, { quietly: true });
      throw error;
    }
    return new PipelineModel(spark, newUid("PipelineModel"), stages, made);
  }

  /**
   * Saves the stages in MLlib's format. All must be MLlib's.
   * @example
   * await new Pipeline({ stages: [new LinearSVC()] }).save(spark, "hdfs:///pipelines/churn");
   */
  save(spark: SparkSession, path: string, options?: SaveOptions): Promise<void> {
    return save(this, spark, path, options);
  }

  /** @internal */
  writer(): Write {
    return stagesWriter("Pipeline", this);
  }
}

/** A fitted pipeline. */
export class PipelineModel<
  Stages extends readonly unknown[] = readonly TransformingStage[],
> implements AsyncDisposable {
  /** For the compiler only. */
  declare readonly "~stage": Stages;
  readonly #spark: SparkSession;
  readonly #owned: readonly object[];

  /** @internal */
  constructor(
    spark: SparkSession,
    /** Names the stage in saved pipelines. */
    readonly uid: string,
    /** The pipeline's stages, with each estimator's model in its place. */
    readonly stages: Stages,
    owned: readonly object[],
  ) {
    this.#spark = spark;
    this.#owned = owned;
  }

  /**
   * Reads a fitted pipeline. The columns that it adds are known only at run time.
   * @example
   * await using churn = await PipelineModel.load(spark, "hdfs:///models/churn");
   */
  static async load(
    spark: SparkSession,
    path: string,
    options?: ActionOptions,
  ): Promise<PipelineModel> {
    return (await read(Folder.toRead(spark, path, options), "PipelineModel")) as PipelineModel;
  }

  /**
   * The frame after every stage. The pipeline must stay open until its last action.
   * @example
   * await (await PipelineModel.load(spark, "hdfs:///models/churn")).transform(sales).show();
   */
  transform<Self, S extends AnySchema>(
    this: Self,
    frame: FrameFor<Self, S>,
  ): DataFrame<After<Self, S>>;
  transform(frame: DataFrame): DataFrame {
    const stages = this.stages as readonly TransformingStage[];
    return stages.reduce<DataFrame>((input, stage) => stage.transform(input as never), frame);
  }

  /**
   * Saves the stages in MLlib's format. All must be MLlib's.
   * @example
   * await (await PipelineModel.load(spark, "hdfs:///draft")).save("hdfs:///models/churn");
   */
  save(path: string, options?: SaveOptions): Promise<void> {
    return save(this, this.#spark, path, options);
  }

  /**
   * Releases the models that were fitted or loaded for it. One that was given as a stage stays open.
   * @example
   * await (await PipelineModel.load(spark, "hdfs:///models/churn")).close();
   */
  close(): Promise<void> {
    return closeAll(this.#owned);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** @internal */
  writer(): Write {
    return stagesWriter("PipelineModel", this);
  }
}

function stageFolder(folder: Folder, uids: readonly string[], index: number): Folder {
  // A loaded stage's uid is a stranger's text.
  if (/[/\\]/.test(uids[index]))
    throw new InputError(`A stage's uid cannot be ${quote(uids[index])}`);
  return folder.child(
    `stages/${String(index).padStart(String(uids.length).length, "0")}_${uids[index]}`,
  );
}

function stagesWriter(
  className: string,
  pipeline: { uid: string; stages: readonly unknown[] },
): Write {
  const stages = (pipeline.stages as readonly object[]).map(saveable);
  const stageUids = stages.map(({ uid }) => uid);
  const writers = stages.map((stage) => stage.writer());
  return async (folder) => {
    for (const [index, write] of writers.entries())
      await write(stageFolder(folder, stageUids, index));
    // Scala goes by the class. PySpark 4.0 reads a pipeline over Connect only with this language.
    const paramMap = { stageUids, language: "Python" };
    await folder.writeMetadata(`org.apache.spark.ml.${className}`, pipeline.uid, paramMap);
  };
}

function readStages(folder: Folder, { paramMap }: Metadata): Promise<readonly object[]> {
  const uids = folder.parse(z.array(z.string()), paramMap.stageUids);
  return readParts(async (part, stages) => {
    for (const index of uids.keys()) await part(stageFolder(folder, uids, index));
    return stages;
  });
}

READERS.set("Pipeline", async (folder, metadata) => {
  const stages = (await readStages(folder, metadata)) as Stage[];
  return Object.assign(new Pipeline({ stages }), { uid: metadata.uid });
});
READERS.set("PipelineModel", async (folder, metadata) => {
  const stages = await readStages(folder, metadata);
  return new PipelineModel(folder.spark, metadata.uid, stages, stages);
});
