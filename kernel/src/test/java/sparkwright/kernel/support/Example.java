package sparkwright.kernel.support;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.support.Naive.Row;

/**
 * A random space, and rows to go with it. Half of the examples lie on a coarse grid, where ties and
 * repeats are common. Weights are in quarters, so that their sums are exact in any order.
 */
public final class Example {
  /** One unscaled column under the squared distance, for cases worked out on paper. */
  public static final Space LINE =
      new Space(
          new double[1],
          new double[1],
          new double[1],
          new double[] {1},
          false,
          new Metric(1, 2, new double[0], false));

  private static final double[] EXPONENTS = {2, 2, 1, 3, 1.5};

  /** Around the ends of a vector and of a tile. */
  private static final int[] ROW_COUNTS = {1, 2, 31, 33, 255, 256, 257, 700};

  public final Space space;
  public final Metric metric;

  private final Random random;
  private final boolean onGrid;
  private final boolean weighted;
  private final double missingShare;

  public Example(Random random) {
    this.random = random;
    onGrid = random.nextBoolean();
    weighted = random.nextBoolean();
    missingShare = random.nextBoolean() ? 0 : 0.05;

    int categories = random.nextInt(3);
    int numbers = random.nextInt(categories == 0 ? 1 : 0, 6);
    double[] mismatchCosts = random.ints(categories, 1, 9).mapToDouble(n -> n / 2.0).toArray();
    double exponent = EXPONENTS[random.nextInt(EXPONENTS.length)];
    metric = new Metric(numbers, exponent, mismatchCosts, random.nextBoolean());
    space =
        new Space(
            random.ints(metric.width(), 0, 3).asDoubleStream().toArray(),
            new double[numbers],
            random.ints(numbers, -1, 2).asDoubleStream().toArray(),
            random.ints(numbers, 1, 5).mapToDouble(n -> n / 2.0).toArray(),
            random.nextInt(5) == 0,
            metric);
  }

  /** Raw rows, which may repeat. */
  public List<Row> rows() {
    return rows(ROW_COUNTS[random.nextInt(ROW_COUNTS.length)]);
  }

  public List<Row> rows(int count) {
    return Stream.generate(this::row).limit(count).toList();
  }

  /** Scaled points, for centres and canopies. */
  public double[][] points(int count) {
    return Stream.generate(() -> Naive.scale(space, values()))
        .limit(count)
        .toArray(double[][]::new);
  }

  /** A cost that some pairs of points stay within, and that on the grid some have exactly. */
  public double radius() {
    return Naive.leastCost(metric, points(1)[0], points(random.nextInt(1, 20)));
  }

  private Row row() {
    double copies = weighted ? random.nextInt(1, 4) : 1;
    return new Row(values(), weighted ? copies * random.nextInt(9) / 4 : 1, copies);
  }

  private double[] values() {
    double[] values = new double[metric.width()];
    double group = 6 * random.nextInt(3);
    Arrays.setAll(values, column -> value(column, group));
    return values;
  }

  private double value(int column, double group) {
    if (random.nextDouble() < missingShare) {
      return Double.NaN;
    }
    if (column >= metric.numbers()) {
      return random.nextInt(4);
    }
    return group + (onGrid ? random.nextInt(-1, 2) : random.nextGaussian());
  }
}
