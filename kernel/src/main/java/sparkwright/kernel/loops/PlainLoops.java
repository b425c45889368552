package sparkwright.kernel.loops;

import java.util.Arrays;

/** Loops for any JVM and any exponent. */
public final class PlainLoops implements Loops {
  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void costs(Tile tile, Metric metric, double[] points, int start, double[] costs) {
    int rows = tile.rows;
    Arrays.fill(costs, 0, rows, 0);
    for (int column = 0; column < metric.numbers(); column++) {
      addPowers(rows, tile.columns[column], points[start + column], metric.exponent(), costs);
    }
    for (int column = metric.numbers(); column < metric.width(); column++) {
      double[] codes = tile.columns[column];
      double code = points[start + column];
      double mismatch = metric.mismatchCosts()[column - metric.numbers()];
      for (int row = 0; row < rows; row++) {
        costs[row] += codes[row] == code ? 0 : mismatch;
      }
    }
  }

  private static void addPowers(
      int rows, double[] values, double centre, double exponent, double[] costs) {
    if (exponent == 2) {
      for (int row = 0; row < rows; row++) {
        double difference = values[row] - centre;
        costs[row] += difference * difference;
      }
    } else if (exponent == 1) {
      for (int row = 0; row < rows; row++) {
        costs[row] += Math.abs(values[row] - centre);
      }
    } else {
      for (int row = 0; row < rows; row++) {
        costs[row] += Math.pow(Math.abs(values[row] - centre), exponent);
      }
    }
  }

  @Override
  public void keepLower(int rows, double[] costs, double label, double[] best, double[] labels) {
    for (int row = 0; row < rows; row++) {
      if (costs[row] < best[row]) {
        best[row] = costs[row];
        labels[row] = label;
      }
    }
  }
}
