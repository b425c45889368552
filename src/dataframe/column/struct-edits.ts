import type { AsType, DataType, Schema, StructType, UnknownType } from "../types/index.js";
import type { Member } from "./operand.js";

// The types of `withField` and `dropFields`. They read a name as field-path.ts does.

/** The name of a field of the struct, or the path to one in a struct inside it. */
export type FieldPath<D extends DataType> = D extends
  StructType<infer S> | { element: StructType<infer S> }
  ? PathsIn<S, keyof S & string>
  : string;

type PathsIn<S extends Schema, K extends string> = string extends K
  ? string
  : K extends unknown
    ? | Step<K>
      | (S[K] extends StructType<infer Inner>
          ? `${Step<K>}.${PathsIn<Inner, keyof Inner & string>}`
          : never)
    : never;

type Step<Name extends string> = Name | `\`${Name}\``;

/** A name as `[field]`, or as `[field, the path inside it]`. */
type Parsed<S extends Schema, Path extends string> = Path extends keyof S
  ? string extends keyof S
    ? Path extends `${string}${"." | "`"}${string}`
      ? [string]
      : [Path]
    : [Path]
  : Path extends `\`${infer First}\`.${infer Rest}`
    ? Inside<S, First, Rest, Path>
    : Path extends `\`${infer Name}\``
      ? [Name]
      : Path extends `${infer First}.${infer Rest}`
        ? Inside<S, First, Rest, Path>
        : [Path];

type Inside<S extends Schema, First extends string, Rest, Path> = First extends keyof S
  ? S[First]["kind"] extends "struct" | "unknown"
    ? [First, Rest]
    : [Path]
  : [Path];

/** The struct `D` with the field at `Path` set to a value of type `V`. */
export type WithField<D extends DataType, Path extends string, V> = AsType<
  D extends StructType ? SetIn<D, Parsed<D["byName"], Path>, V> : UnknownType
>;

type SetIn<D extends StructType, Steps, V> = Steps extends [
  infer First extends string,
  infer Rest extends string,
]
  ? Edited<D, First, Record<First, WithField<Member<D, First>, Rest, V>>>
  : Steps extends [infer Name extends string]
    ? string extends Name
      ? StructType<Schema, D["nullable"]>
      : Edited<D, Name, Record<Name, V>>
    : never;

/** The struct `D` without the fields at `Paths`. */
export type WithoutFields<D extends DataType, Paths extends string> = AsType<
  D extends StructType ? DroppedIn<D, Parsed<D["byName"], Paths>> : UnknownType
>;

type DroppedIn<D extends StructType, Steps> = Edited<
  D,
  Steps extends [infer Name, ...unknown[]] ? Name & string : never,
  {
    [First in Extract<Steps, [string, string]>[0]]: WithoutFields<
      Member<D, First>,
      Extract<Steps, [First, string]>[1]
    >;
  }
>;

type Edited<D extends StructType, Dropped extends string, Added> = StructType<
  Flat<Omit<D["byName"], Dropped> & Added>,
  D["nullable"]
>;

type Flat<S> = { [K in keyof S]: S[K] } extends infer Result extends Schema ? Result : never;
