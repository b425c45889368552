import type { DataFrame } from "./dataframe.js";

/**
 * A frame's rows once more, with many of its numeric columns in one array. Spark plans, compiles and
 * reads each column by itself, which for hundreds of them takes seconds.
 */
export interface Bundle {
  /** It has the array in place of the bundled columns, and all the others. */
  readonly frame: DataFrame;
  /** The name of the array, which holds doubles, with NaN for a missing value. */
  readonly column: string;
  /** The bundled columns, in the array's order. */
  readonly names: readonly string[];
}

/** What the maker of a frame knows of it, and Spark would need time to find out. */
export interface Origin {
  readonly rowCount: number;
  readonly bundle?: Bundle;
}

const origins = new WeakMap<DataFrame["plan"], Origin>();

export function withOrigin(frame: DataFrame, origin: Origin): DataFrame {
  origins.set(frame.plan, origin);
  return frame;
}

/** A frame that was derived from another has none. */
export function originOf(frame: DataFrame): Origin | undefined {
  return origins.get(frame.plan);
}
