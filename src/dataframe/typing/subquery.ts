import type { AnySchema, InUse, Nullable } from "../types/index.js";
import type { IsUnion } from "./certainty.js";
import type { HasSchema, KnownName } from "./schema.js";

/** The value of a subquery of one column, which is null when it has no row. */
export type ScalarOf<S extends AnySchema> = Nullable<InUse<S[keyof S]>>;

/** As the type of `this`, it infers the schema of a frame that may have exactly one column. */
export type OneColumnOnly<S> =
  true extends IsUnion<KnownName<S>>
    ? "Only a frame of one column is a scalar: select that column first"
    : HasSchema<S>;
