package sparkwright.kernel.wire;

/** What the UDFs return to the client, whose {@code messages.ts} has the same definitions. */
public final class Results {
  private Results() {}

  /** Statistics of raw rows by column, where {@code presentWeights} weighs those with a value. */
  public record Profile(
      Counts counts,
      double[] missing,
      double[] presentWeights,
      double[] means,
      double[] squaredDeviations,
      double[] minima,
      double[] maxima) {}

  /** {@code rows} counts every copy, and leaves out rows that were skipped or had a bad weight. */
  public record Counts(
      double rows, double distinctRows, double skippedRows, double badWeights, double weight) {}

  /** Scaled rows, one after another, each with its weight divided by its chance of being drawn. */
  public record Sample(double[] values, double[] weights, double[] copies) {}

  /** An assignment, by cluster. {@code sums} has a run of the numeric columns for each. */
  public record Totals(
      double distances,
      double[] sizes,
      double[] weights,
      double[] costs,
      double[] sums,
      Tally tally,
      FarRows farthest) {}

  /** Weights and weighted sums by rising key. A key stands for a cluster, a column and a bin. */
  public record Tally(double[] keys, double[] weights, double[] sums) {}

  /** The costliest rows, scaled, costliest first. */
  public record FarRows(double[] costs, double[] weights, double[] values) {}

  /** Canopies' centres, one after another, and the rows that each one took. */
  public record Canopies(double[] centres, double[] sizes) {}

  /** Some nodes of a graph: scaled rows, one after another, and how often each occurs. */
  public record NodePiece(double[] copies, float[] values) {}

  /** The same number of neighbours for each node of a piece, nearest first. */
  public record Neighbours(int[] nodes, float[] costs) {}
}
