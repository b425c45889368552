import type { DataFrame } from "../../dataframe/index.js";

/** Rows that are ready to be packed. */
export interface SpreadRows {
  /**
   * `block` is an int that depends on the row's values and the seed alone, and `partition` one
   * that depends on the block; the frame is partitioned by it. `values` is an array of `width`
   * raw doubles, where null, NaN and the infinities are missing. If `weighted`, two more follow:
   * the weight of one copy, and the number of copies. Identical rows may still be apart.
   */
  readonly frame: DataFrame;
  readonly width: number;
  readonly weighted: boolean;
  readonly blocks: number;
  /** Whether rows with a missing value are dropped, or kept to be filled. */
  readonly skipIncomplete: boolean;
  readonly seed: number;
}
