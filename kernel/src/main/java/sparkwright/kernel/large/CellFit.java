package sparkwright.kernel.large;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import sparkwright.kernel.loops.DotLoops;

/** K-means on the rows of one cell, in one task's memory and in floats. */
final class CellFit {
  /** k-means++ draws its centres in this many rounds, so that each round is one tiled product. */
  private static final int ROUNDS = 8;

  private static final int BATCH = 16 * DotLoops.STRIP;

  private final float[][] rows;
  private final double[] weights;
  private final int width;
  private final double[] squares;
  private final int[] labels;
  private final double[] costs;

  /** The centres so far, and the weight of each one's rows. */
  float[][] centres;

  double[] centreWeights;

  /** Each row has a 1 after its {@code width} values, and zeros up to a padded length. */
  CellFit(float[][] rows, double[] weights, int width) {
    this.rows = rows;
    this.weights = weights;
    this.width = width;
    squares = Arrays.stream(rows).mapToDouble(row -> Axes.squares(row, width)).toArray();
    labels = new int[rows.length];
    costs = new double[rows.length];
  }

  /** Leaves at most {@code wanted} centres, each the mean of some rows. */
  void run(int wanted, int iterations, SplittableRandom random) {
    seed(Math.min(wanted, rows.length), random);
    moveToMeans();
    for (int iteration = 0; iteration < iterations; iteration++) {
      Arrays.fill(costs, Double.POSITIVE_INFINITY);
      assign(centres, 0);
      moveToMeans();
    }
  }

  private void seed(int count, SplittableRandom random) {
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    List<Integer> drawn = new ArrayList<>();
    boolean[] isDrawn = new boolean[rows.length];
    while (drawn.size() < count) {
      int before = drawn.size();
      int more = Math.min(count - before, Math.max(1, Math.min(before, count / ROUNDS)));
      // Sorting by exponential waiting times draws without replacement, by weight times cost.
      double[] waits = new double[rows.length];
      for (int row = 0; row < rows.length; row++) {
        double rate = weights[row] * (before == 0 ? 1 : Math.max(costs[row], Float.MIN_NORMAL));
        waits[row] = isDrawn[row] ? Double.NaN : -StrictMath.log(1 - random.nextDouble()) / rate;
      }
      double longest = Arrays.stream(waits).sorted().toArray()[more - 1];
      for (int row = 0; row < rows.length && drawn.size() < before + more; row++) {
        if (waits[row] <= longest) {
          isDrawn[row] = true;
          drawn.add(row);
        }
      }
      assign(drawn.stream().skip(before).map(row -> rows[row]).toArray(float[][]::new), before);
    }
    centres = new float[count][];
  }

  /** Moves each row to the nearest of some centres, labelled from {@code first}, if it gains. */
  private void assign(float[][] points, int first) {
    float[][] terms = new float[points.length][width + 1];
    for (int point = 0; point < points.length; point++) {
      for (int column = 0; column < width; column++) {
        terms[point][column] = -2 * points[point][column];
      }
      terms[point][width] = (float) Axes.squares(points[point], width);
    }
    Panels panels = new Panels(terms, width + 1);
    float[][] products = panels.newProducts(BATCH);
    for (int start = 0; start < rows.length; start += BATCH) {
      DotLoops loops = DotLoops.fastest();
      float[][] batch = Arrays.copyOfRange(rows, start, Math.min(rows.length, start + BATCH));
      panels.multiply(loops, batch, batch.length, products);
      for (int at = 0; at < batch.length; at++) {
        float least = loops.least(products[at]);
        if (least + squares[start + at] < costs[start + at]) {
          costs[start + at] = least + squares[start + at];
          labels[start + at] = first + loops.nextWithin(products[at], 0, least);
        }
      }
    }
  }

  /** Drops the centres that have no rows. */
  private void moveToMeans() {
    float[][] sums = new float[centres.length][rows[0].length];
    double[] totals = new double[centres.length];
    for (int row = 0; row < rows.length; row++) {
      totals[labels[row]] += weights[row];
    }
    for (int row = 0; row < rows.length; row++) {
      add(sums[labels[row]], (float) (weights[row] / totals[labels[row]]), rows[row]);
    }
    int kept = 0;
    for (int centre = 0; centre < sums.length; centre++) {
      if (totals[centre] > 0) {
        sums[centre][width] = 1;
        sums[kept] = sums[centre];
        totals[kept++] = totals[centre];
      }
    }
    centres = Arrays.copyOf(sums, kept);
    centreWeights = Arrays.copyOf(totals, kept);
  }

  private static void add(float[] sum, float share, float[] row) {
    for (int column = 0; column < sum.length; column++) {
      sum[column] += share * row[column];
    }
  }
}
