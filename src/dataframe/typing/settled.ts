import type {
  AnySchema,
  ArrayType,
  DataType,
  MapType,
  Schema,
  StructType,
} from "../types/index.js";

/**
 * `S` as one flat object, which every operation's schema ends in. Two things would otherwise take a
 * long chain past the compiler's depth limit. A column's type is worked out on first use, through
 * every earlier step: the check against `Schema` works each out now. And the compiler searches a
 * computed type's arguments for type variables, and theirs in turn: `Handle` ends that search.
 */
export type Settled<S> = (
  S extends unknown ? Detached<S, Handle<S, Literals<S>>> : never
) extends infer Result extends Schema
  ? Result
  : never;

/** A compiler that cannot read a handle gets `S` as it is. */
type Detached<S, H> = unknown extends Held<H> ? S : { [K in keyof Held<H>]: Held<H>[K] };

/**
 * Stands for `S`, which the compiler remembers as an argument of the alias. The search for type
 * variables sees only the union's members, which are plain literals unless `S` does hold one. Two
 * fixed members keep it a union.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- `Held` infers it.
type Handle<S, Members> = 0n | 1n | Members;

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- A known union would be passed by.
type Held<H> = [H] extends [Handle<infer S, infer _>] ? S : unknown;

/** The literals that the types of the columns are made of. */
type Literals<S, Names extends keyof S = keyof S> = LiteralsAt<
  S,
  string extends Names ? KnownName<S> & keyof S : Names
>;

type LiteralsAt<S, Names extends keyof S> = [Names] extends [never] ? never : LiteralsOf<S[Names]>;

type LiteralsOf<D> = unknown extends D
  ? never
  : D extends DataType
    ? D["kind"] | D["nullable"] | LiteralsInside<D>
    : never;

type LiteralsInside<D> = D extends ArrayType
  ? Nested<D["element"]>
  : D extends MapType
    ? Nested<D["key"]> | Nested<D["value"]>
    : D extends StructType<AnySchema>
      ? keyof D["byName"] | Literals<D["byName"]>
      : never;

/** `DataType` itself nests without end. */
type Nested<D> = DataType extends D ? never : LiteralsOf<D>;

/** The names that are spelled out in `S`, without its index signature. */
export type KnownName<S> = string extends keyof S
  ? keyof { [K in keyof S as string extends K ? never : number extends K ? never : K]: true }
  : keyof S;
