// Makes a class of a row of the table.
import { InputError } from "../common/input-error.js";
import type { ActionOptions } from "../connect/index.js";
import type { SparkSession } from "../dataframe/index.js";
import type { MlAnswer, MlRole } from "../dataframe/plan/ml.js";
import { ServerModel, type Model } from "./model.js";
import { Estimator, Evaluator, Operator, Transformer } from "./operators.js";
import { checkParams, type Settings } from "./params.js";
import { ask, Held } from "./server.js";
import { Folder, read, READERS } from "./storage.js";
import { javaClassOf, modelClassOf, TABLE } from "./table/index.js";
import type { ClassName, EstimatorName, EvaluatorName, TransformerName } from "./table/index.js";
import type { Exactly, Params } from "./typing.js";

/** A class whose instances can be read from MLlib's format. */
export interface Loadable<Instance> {
  /** Reads what Sparkwright, PySpark or Scala saved in a folder that the cluster can read. */
  load(spark: SparkSession, path: string, options?: ActionOptions): Promise<Instance>;
  [Symbol.hasInstance](value: unknown): value is Instance;
}

/** A class that needs no parameter may be given none, and `P` is then `never`. */
type Arguments<N extends ClassName, P> =
  object extends Params<N> ? [params?: Exactly<N, P>] : [params: Exactly<N, P>];
type OrNone<P> = [P] extends [never] ? object : P;

export interface EstimatorClass<N extends EstimatorName> extends Loadable<Estimator<N>> {
  new <const P extends Params<N> = never>(...args: Arguments<N, P>): Estimator<N, OrNone<P>>;
}

export interface TransformerClass<N extends TransformerName> extends Loadable<Transformer<N>> {
  new <const P extends Params<N>>(params: Exactly<N, P>): Transformer<N, P>;
}

export interface EvaluatorClass<N extends EvaluatorName> extends Loadable<Evaluator<N>> {
  new <const P extends Params<N> = never>(params?: Exactly<N, P>): Evaluator<N, OrNone<P>>;
}

export function estimator<N extends EstimatorName>(name: N): EstimatorClass<N> {
  return operatorClass(Estimator, "estimator", name) as never;
}

export function transformer<N extends TransformerName>(name: N): TransformerClass<N> {
  return operatorClass(Transformer, "transformer", name) as never;
}

export function evaluator<N extends EvaluatorName>(name: N): EvaluatorClass<N> {
  return operatorClass(Evaluator, "evaluator", name) as never;
}

type Base = new (name: never, settings: Settings, uid?: string) => object;

function operatorClass(Base: Base, role: MlRole, name: ClassName): object {
  READERS.set(name, async (folder) => {
    const { params = {}, uid } = await readClass(folder, javaClassOf(name), role);
    return new Base(name as never, params, uid);
  });
  const generated = class extends Base {
    constructor(params: unknown = {}) {
      super(name as never, checkParams(TABLE[name].params, params));
    }
  };
  return loadable(name, generated);
}

/** The class of an estimator's model, which has no constructor. */
export function modelOf<N extends EstimatorName>(
  name: N,
  className = modelClassOf(name),
): Loadable<Model<N>> {
  const definitions = TABLE[name].params;
  READERS.set(className, async (folder, metadata) => {
    const { ids, params = {} } = await readClass(folder, javaClassOf(name, className), "model");
    const held = new Held(folder.spark, ids[0], className);
    // The defaults are those of the release that saved it. A model may also lack some parameters.
    const defaults = Object.entries(metadata.defaultParamMap ?? {}).filter(
      ([key, value]) =>
        Object.hasOwn(definitions, key) && definitions[key].check.safeParse(value).success,
    );
    const settings = { ...Object.fromEntries(defaults), ...params };
    return new ServerModel({ name, className, uid: metadata.uid, held, settings });
  });
  return loadable(className, function () {
    throw new InputError(`A ${className} comes from ${name}'s fit, or from ${className}.load`);
  }) as never;
}

function loadable(name: string, constructor: object): object {
  const statics: Loadable<object> & { readonly name: string } = {
    name,
    load: async (spark, path, options) => read(Folder.toRead(spark, path, options), name),
    [Symbol.hasInstance]: (value): value is object =>
      (value instanceof Operator || value instanceof ServerModel) && value.className === name,
  };
  return Object.defineProperties(constructor, Object.getOwnPropertyDescriptors(statics));
}

function readClass(
  { spark, path, options }: Folder,
  className: string,
  role: MlRole,
): Promise<MlAnswer> {
  return ask(spark, { does: "read", operator: { className, role }, path }, options);
}
