package sparkwright.kernel.blocks;

import java.util.Arrays;
import sparkwright.kernel.wire.Results;

/** Counts and weighted moments of raw rows. Profiles of different rows merge into one. */
public final class Profile {
  private Results.Counts counts;
  private final double[] missing;
  private final double[] presentWeights;
  private final double[] means;
  private final double[] squaredDeviations;
  private final double[] minima;
  private final double[] maxima;

  public Profile(Block block) {
    int width = block.width();
    double[] weights = block.weighted() ? block.column(width) : ones(block.rows());
    double rows = block.weighted() ? sum(block.column(width + 1)) : block.rows();
    Block.Gaps gaps = block.gaps();
    counts =
        new Results.Counts(rows, block.rows(), gaps.skippedRows(), gaps.badWeights(), sum(weights));
    missing = gaps.missing();
    presentWeights = new double[width];
    means = new double[width];
    squaredDeviations = new double[width];
    minima = new double[width];
    maxima = new double[width];
    double[] values = new double[block.rows()];
    for (int column = 0; column < width; column++) {
      block.values().copy(column * values.length, values, 0, values.length);
      describe(column, values, weights);
    }
  }

  public Profile(Results.Profile result) {
    counts = result.counts();
    missing = result.missing();
    presentWeights = result.presentWeights();
    means = result.means();
    squaredDeviations = result.squaredDeviations();
    minima = result.minima();
    maxima = result.maxima();
  }

  public Results.Profile toResult() {
    return new Results.Profile(
        counts, missing, presentWeights, means, squaredDeviations, minima, maxima);
  }

  private void describe(int column, double[] values, double[] weights) {
    double weight = 0;
    double total = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < values.length; row++) {
      double value = values[row];
      if (!Double.isNaN(value)) {
        weight += weights[row];
        total += weights[row] * value;
        least = value < least ? value : least;
        most = value > most ? value : most;
      }
    }
    // Clamped, so that rounding cannot give a constant column a spread.
    double mean = weight > 0 ? Math.min(most, Math.max(least, total / weight)) : 0;
    double squares = 0;
    for (int row = 0; row < values.length; row++) {
      double deviation = values[row] - mean;
      if (!Double.isNaN(deviation)) {
        squares += weights[row] * deviation * deviation;
      }
    }
    presentWeights[column] = weight;
    means[column] = mean;
    squaredDeviations[column] = squares;
    minima[column] = least;
    maxima[column] = most;
  }

  /** Adds another profile, by Chan's update of the moments. */
  public Profile merge(Profile other) {
    counts =
        new Results.Counts(
            counts.rows() + other.counts.rows(),
            counts.distinctRows() + other.counts.distinctRows(),
            counts.skippedRows() + other.counts.skippedRows(),
            counts.badWeights() + other.counts.badWeights(),
            counts.weight() + other.counts.weight());
    for (int column = 0; column < means.length; column++) {
      missing[column] += other.missing[column];
      minima[column] = Math.min(minima[column], other.minima[column]);
      maxima[column] = Math.max(maxima[column], other.maxima[column]);
      if (other.presentWeights[column] > 0) {
        double before = presentWeights[column];
        presentWeights[column] += other.presentWeights[column];
        double share = other.presentWeights[column] / presentWeights[column];
        double gap = other.means[column] - means[column];
        means[column] += gap * share;
        squaredDeviations[column] += other.squaredDeviations[column] + before * share * gap * gap;
      }
    }
    return this;
  }

  private static double[] ones(int length) {
    double[] values = new double[length];
    Arrays.fill(values, 1);
    return values;
  }

  private static double sum(double[] values) {
    double total = 0;
    for (double value : values) {
      total += value;
    }
    return total;
  }
}
