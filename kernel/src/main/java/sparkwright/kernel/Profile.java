package sparkwright.kernel;

import java.util.Arrays;

/** Counts and weighted moments of raw rows. Profiles of different rows merge into one. */
final class Profile {
  private static final int ROWS = 0;
  private static final int DISTINCT_ROWS = 1;
  private static final int SKIPPED_ROWS = 2;
  private static final int BAD_WEIGHTS = 3;
  private static final int WEIGHT = 4;

  private final double[] counts;
  private final double[] missing;
  private final double[] presentWeights;
  private final double[] means;
  private final double[] squaredDeviations;
  private final double[] minima;
  private final double[] maxima;

  Profile(Block block) {
    int width = block.width();
    double[] weights = block.weighted() ? block.column(width) : ones(block.rows());
    counts = new double[WEIGHT + 1];
    counts[ROWS] = block.weighted() ? sum(block.column(width + 1)) : block.rows();
    counts[DISTINCT_ROWS] = block.rows();
    counts[SKIPPED_ROWS] = block.gaps().skippedRows();
    counts[BAD_WEIGHTS] = block.gaps().badWeights();
    counts[WEIGHT] = sum(weights);
    missing = block.gaps().missing();
    presentWeights = new double[width];
    means = new double[width];
    squaredDeviations = new double[width];
    minima = new double[width];
    maxima = new double[width];
    for (int column = 0; column < width; column++) {
      describe(column, block.column(column), weights);
    }
  }

  Profile(WireReader wire) {
    counts = wire.array();
    missing = wire.array();
    presentWeights = wire.array();
    means = wire.array();
    squaredDeviations = wire.array();
    minima = wire.array();
    maxima = wire.array();
  }

  byte[] toBytes() {
    WireWriter wire = new WireWriter().array(counts).array(missing).array(presentWeights);
    return wire.array(means).array(squaredDeviations).array(minima).array(maxima).toBytes();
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
  Profile merge(Profile other) {
    Arrays.setAll(counts, index -> counts[index] + other.counts[index]);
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
