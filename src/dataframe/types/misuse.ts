import type { DataType, Kind } from "./data-type.js";

/** No value has this type, so the compiler's complaint shows the sentence. */
export interface Misuse<Sentence extends string> {
  readonly misuse: Sentence;
}

/**
 * `unknown` when `D` may be of one of the kinds, and otherwise the sentence. Intersect a parameter
 * with it, or use it as the type of `this`.
 */
export type Expect<D extends DataType, K extends Kind, Sentence extends string> = [
  D["kind"] & (K | "unknown" | "null"),
] extends [never]
  ? `${Sentence}, but this column is of type ${D["kind"]}`
  : unknown;
