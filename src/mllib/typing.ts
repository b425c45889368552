// What the table means to the compiler: a class's parameters, and what a stage does to a schema.
import type { ActionOptions } from "../connect/index.js";
import type { AnySchema, ArrayType, DataFrame, DataType, ScalarType } from "../dataframe/index.js";
import type { Schema, StructType, UnknownType, With } from "../dataframe/index.js";
import type { Known, Misuse, Nullable, NumericKind } from "../dataframe/types/index.js";
import type { Adds, Follows, Needed, Param, Reads } from "./table/define.js";
import type { ClassName, Table } from "./table/index.js";
import type { VectorType } from "./vectors.js";

/** Anything that adds to a frame: a transformer, or a model of MLlib's or of Sparkwright's. */
export interface TransformingStage {
  transform(frame: never): DataFrame;
}

/** Anything that fits such a model. */
export interface FittingStage {
  fit(frame: never, options?: Pick<ActionOptions, "signal">): Promise<TransformingStage>;
}

export type Stage = TransformingStage | FittingStage;

/** A stage as it is after a fit. */
export type Fitted<S> = S extends { fit(...args: never): Promise<infer Model> } ? Model : S;

type Definitions<N extends ClassName> = Table[N]["params"];
type ValueOf<Definition> = Definition extends Param<infer Value> ? Value : never;
type NeededKey<D> = { [K in keyof D]: D[K] extends Needed ? K : never }[keyof D];

/** Any of a class's parameters. */
export type SomeParams<N extends ClassName> = Given<Definitions<N>>;
export type Given<D> = { readonly [K in keyof D]?: ValueOf<D[K]> };

/** The parameters of a class, such as `Params<"PCA">`. */
export type Params<N extends ClassName> = SomeParams<N> &
  Readonly<Record<NeededKey<Definitions<N>>, unknown>> &
  ("outputCols" extends keyof Definitions<N> ? OneOrMany : unknown);

type OneOrMany =
  | { readonly inputCol: string; readonly outputCol: string }
  | { readonly inputCols: readonly string[]; readonly outputCols: readonly string[] };

/** An inferred type may have any extra key, so a misspelt one is refused here. */
export type Exactly<N extends ClassName, P> = P &
  NoInfer<{
    [K in Exclude<keyof P, keyof Definitions<N>>]: Misuse<`${N} has no parameter ${K & string}`>;
  }>;

/** Marks parameters that were loaded, so that a name which is not stated may be any. */
interface Loaded {
  readonly "~loaded": true;
}

export type Changed<P, Changes> = (unknown extends P ? Loaded : Omit<P, keyof Changes>) & Changes;

/** The name or names that a parameter holds. */
export type Setting<D, P, K> = K extends keyof P
  ? undefined extends P[K]
    ? string
    : P[K]
  : unknown extends P
    ? string
    : P extends Loaded
      ? string
      : D[K & keyof D] extends { readonly fallback: infer Name }
        ? Name
        : undefined;

type Each<Names> = Exclude<Names extends readonly (infer Name)[] ? Name : Names, "" | undefined>;

type ContentOf<D> = D extends VectorType
  ? "vectors"
  : D extends { readonly kind: infer K }
    ? K extends NumericKind
      ? "numbers"
      : K extends keyof OtherContents
        ? OtherContents[K]
        : K
    : never;

interface OtherContents {
  string: "text";
  array: "arrays";
  boolean: "booleans";
}

/** MLlib reads a name with a dot as a path, which only the server follows. */
type ColumnFault<S, Name, Wanted> = string extends Name | keyof S
  ? never
  : Name extends keyof S & string
    ? [ContentOf<S[Name]> & (Wanted | "unknown")] extends [never]
      ? `Column ${Name} must hold ${Wanted & string}, not ${ContentOf<S[Name]> & string}`
      : never
    : Name extends `${string}.${string}`
      ? never
      : `The frame has no column ${Name & string}`;

type ParamFaults<D, P, S, IsFitted> = {
  [K in keyof D]: D[K] extends Reads<infer Wanted, unknown, infer ForFit>
    ? [ForFit, IsFitted] extends [true, true]
      ? never
      : ColumnFault<S, Each<Setting<D, P, K>>, Wanted>
    : never;
}[keyof D];

type Followed<Rule, S, From> = From extends keyof S
  ? Rule extends "same"
    ? Nullable<Known<S[From] & DataType>>
    : Rule extends "alike"
      ? Alike<ContentOf<S[From]>>
      : ScalarType<"double">
  : string extends From
    ? UnknownType
    : never;

type Alike<Content> = "unknown" extends Content
  ? UnknownType
  : Content extends "vectors"
    ? VectorType
    : ScalarType<"double">;

/** Each added column's name and type. */
type Entries<D, P, S> = {
  [K in keyof D]: D[K] extends Adds<infer Type>
    ? Type extends Follows<infer Rule, infer From>
      ? Paired<Rule, S, Setting<D, P, From>, Setting<D, P, K>>
      : Entry<Each<Setting<D, P, K>>, Type>
    : never;
}[keyof D];

type Paired<Rule, S, From, To> = To extends readonly string[]
  ? {
      [I in keyof To]: Entry<To[I], Followed<Rule, S, I extends keyof From ? From[I] : string>>;
    }[number]
  : Entry<Each<To>, Followed<Rule, S, From>>;

type Entry<Name, Type> = [Type] extends [never]
  ? never
  : Name extends string
    ? [Name, string extends Name ? DataType : Type]
    : never;

type SchemaOf<E> = { [Pair in Extract<E, [string, DataType]> as Pair[0]]: Pair[1] };

/** What one of the table's classes tells the compiler of itself. */
export interface OfTable<N, P, IsFitted = boolean> {
  readonly name: N;
  readonly params: P;
  readonly isFitted: IsFitted;
}

/** Sparkwright's own models, which this module knows only by their shape. */
interface Clustering<Name> {
  readonly features: readonly { readonly name: Name }[];
  readonly assign: unknown;
}

/** The schema `S` after a stage, or after a list of them. */
export type After<Step, S extends AnySchema> = Step extends readonly unknown[]
  ? Step extends readonly [infer First, ...infer Rest]
    ? After<First, S> extends infer Next extends AnySchema
      ? After<Rest, Next>
      : never
    : Step extends readonly []
      ? S
      : Schema
  : Step extends { readonly "~stage": infer Inner }
    ? Inner extends OfTable<infer N extends ClassName, infer P>
      ? N extends "SQLTransformer"
        ? Schema
        : With<S, SchemaOf<Entries<Definitions<N>, P, S>>>
      : After<Inner, S>
    : Fitted<Step> extends Clustering<string>
      ? With<S, { cluster: ScalarType<"int">; distance: ScalarType<"double"> }>
      : Schema;

/** A sentence for each column that a stage, or a list of them, cannot read from `S`. */
type Faults<Step, S extends AnySchema> = Step extends readonly unknown[]
  ? Step extends readonly [infer First, ...infer Rest]
    ? After<First, S> extends infer Next extends AnySchema
      ? Faults<First, S> | Faults<Rest, Next>
      : never
    : never
  : Step extends { readonly "~stage": infer Inner }
    ? Inner extends OfTable<infer N extends ClassName, infer P, infer IsFitted>
      ? ParamFaults<Definitions<N>, P, S, IsFitted>
      : Faults<Inner, S>
    : Fitted<Step> extends Clustering<infer Name>
      ? ColumnFault<S, Name, string>
      : never;

/** A frame that has the columns which a stage reads. */
export type FrameFor<Step, S extends AnySchema> = DataFrame<S> & NoInfer<Refusal<Faults<Step, S>>>;

type Refusal<Fault> = [Fault] extends [never] ? unknown : Misuse<Fault & string>;

/** The rows that a model's method gives, with "$userCol" replaced by that parameter's value. */
export type NamedRows<Rows, N extends ClassName, P> = {
  -readonly [
    K in keyof Rows as K extends `$${infer Key}` ? Setting<Definitions<N>, P, Key> & string : K
  ]: Rows[K] extends ArrayType<StructType<infer Fields>>
    ? ArrayType<StructType<NamedRows<Fields, N, P>>>
    : Rows[K];
};
