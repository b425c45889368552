/**
 * What is known of the packed rows, before any scaling. Statistics by column leave out skipped rows
 * and missing values.
 */
export interface Profile {
  /** Rows that were kept, with all their copies. */
  readonly rows: number;
  readonly distinctRows: number;
  readonly skippedRows: number;
  /** Rows whose weight is missing or negative. They are left out of everything else. */
  readonly badWeights: number;
  readonly weight: number;
  /** Blocks that the rows were spread over, empty ones too. */
  readonly blocks: number;
  /** Missing values in each column, those of skipped rows too. */
  readonly missing: readonly number[];
  readonly means: readonly number[];
  /** Weighted squared deviations over `weight`: the variance once missing values are the mean. */
  readonly variances: readonly number[];
  readonly minima: readonly number[];
  readonly maxima: readonly number[];
}
