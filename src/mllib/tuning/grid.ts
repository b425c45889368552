import { InputError } from "../../common/input-error.js";
import { checkParams } from "../params.js";
import { Pipeline } from "../pipeline.js";
import type { ClassName } from "../table/index.js";
import { ServerModel } from "../model.js";
import { Operator } from "../operators.js";
import type { OfTable, SomeParams, Stage } from "../typing.js";

/** One setting to try: values for stages' parameters or, with no name, a stage in another's place. */
export type ParamMap = readonly {
  readonly stage: Stage;
  readonly name?: string;
  readonly value: unknown;
}[];

/** Builds every combination of some parameters' values. Each call returns a new builder. */
export class ParamGridBuilder {
  #maps: readonly ParamMap[] = [[]];

  /**
   * Tries each value for a stage's parameter or, with no name, each of some stages in its place.
   * @example
   * const pca = new PCA({ k: 2, inputCol: "v", outputCol: "p" });
   * const [four, eight] = [4, 8].map((k) => new CanopyKMeans({ features: ["p"], k }));
   * new ParamGridBuilder().addGrid(pca, "k", [2, 5]).addGrid(four, [four, eight]);
   */
  addGrid<N extends ClassName, K extends keyof SomeParams<N> & string>(
    stage: Stage & { readonly "~stage": OfTable<N, unknown> },
    name: K,
    values: readonly NonNullable<SomeParams<N>[K]>[],
  ): ParamGridBuilder;
  addGrid<S extends Stage>(stage: S, alternatives: readonly NoInfer<S>[]): ParamGridBuilder;
  addGrid(
    stage: Stage,
    second: string | readonly unknown[],
    third?: readonly unknown[],
  ): ParamGridBuilder {
    const [name, values] = typeof second === "string" ? [second, third] : [undefined, second];
    if (!Array.isArray(values) || values.length === 0)
      throw new InputError("addGrid needs a list of values to try");
    if (name !== undefined) {
      if (!isOfTable(stage)) {
        throw new InputError(
          `This stage has no parameters of MLlib's. Give addGrid a stage for each ${name}`,
        );
      }
      for (const value of values)
        checkParams(stage.definitions, { [name]: value as unknown }, { whole: false });
    }
    const next = new ParamGridBuilder();
    next.#maps = this.#maps.flatMap((map) =>
      values.map((value: unknown) => [...map, { stage, name, value }]),
    );
    return next;
  }

  /**
   * The combinations, in which the parameter that was added last changes fastest.
   * @example
   * new ParamGridBuilder().addGrid(new LinearSVC(), "regParam", [0, 0.1]).build();
   */
  build(): readonly ParamMap[] {
    return this.#maps;
  }
}

export function isOfTable(stage: unknown): stage is Operator | ServerModel {
  return stage instanceof Operator || stage instanceof ServerModel;
}

/** A stage, and all that lie within it. */
export function stagesIn(stage: Stage): Stage[] {
  return stage instanceof Pipeline
    ? [stage, ...(stage as Pipeline).stages.flatMap(stagesIn)]
    : [stage];
}

/** A stage with a setting applied to it and to all that lie within it. */
export function configured(stage: Stage, map: ParamMap): Stage {
  const own = map.filter((entry) => entry.stage === stage);
  const chosen = (own.findLast(({ name }) => name === undefined)?.value ?? stage) as Stage;
  if (chosen instanceof Pipeline) {
    return new Pipeline({
      stages: (chosen as Pipeline).stages.map((inner) => configured(inner, map)),
    });
  }
  const changes = own.flatMap(({ name, value }) => (name === undefined ? [] : [[name, value]]));
  if (changes.length === 0) return chosen;
  return (chosen as Stage & { copy(changes: unknown): Stage }).copy(Object.fromEntries(changes));
}
