package sparkwright.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * SIMD loops. They work on up to four vectors of rows at once, whose sums stay in registers and do not
 * wait for each other. A tile's capacity is a multiple of that, so they may run past its last row.
 */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int STEP = 4 * LANES;

  static Loops whereSupported() {
    return LANES > 1 && Tile.CAPACITY % STEP == 0 ? new VectorLoops() : new PlainLoops();
  }

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public void costs(Tile tile, Metric metric, double[] points, int start, double[] costs) {
    if (metric.exponent() == 2) {
      squares(tile, metric.numbers(), points, start, costs);
    } else if (metric.exponent() == 1) {
      absolutes(tile, metric.numbers(), points, start, costs);
    } else {
      PLAIN.costs(tile, metric, points, start, costs);
      return;
    }
    addMismatches(tile, metric, points, start, costs);
  }

  @Override
  public void groupCosts(Tile tile, Metric metric, double[] points, int start, double[][] costs) {
    int width = metric.width();
    if (metric.exponent() != 2) {
      for (int point = 0; point < GROUP; point++) {
        costs(tile, metric, points, start + point * width, costs[point]);
      }
      return;
    }
    for (int row = 0; row < tile.rows; row += 2 * LANES) {
      groupSquares(tile.columns, row, metric, points, start, costs);
    }
    for (int point = 0; point < GROUP; point++) {
      addMismatches(tile, metric, points, start + point * width, costs[point]);
    }
  }

  /** Two vectors of rows meet four points: eight sums, which fit even AVX2's registers. */
  private static void groupSquares(
      double[][] columns, int row, Metric metric, double[] points, int start, double[][] costs) {
    int width = metric.width();
    DoubleVector low0 = DoubleVector.zero(SPECIES);
    DoubleVector low1 = low0, low2 = low0, low3 = low0;
    DoubleVector high0 = low0, high1 = low0, high2 = low0, high3 = low0;
    for (int column = 0; column < metric.numbers(); column++) {
      DoubleVector low = load(columns[column], row);
      DoubleVector high = load(columns[column], row + LANES);
      DoubleVector centre = DoubleVector.broadcast(SPECIES, points[start + column]);
      low0 = addSquare(low0, low.sub(centre));
      high0 = addSquare(high0, high.sub(centre));
      centre = DoubleVector.broadcast(SPECIES, points[start + width + column]);
      low1 = addSquare(low1, low.sub(centre));
      high1 = addSquare(high1, high.sub(centre));
      centre = DoubleVector.broadcast(SPECIES, points[start + 2 * width + column]);
      low2 = addSquare(low2, low.sub(centre));
      high2 = addSquare(high2, high.sub(centre));
      centre = DoubleVector.broadcast(SPECIES, points[start + 3 * width + column]);
      low3 = addSquare(low3, low.sub(centre));
      high3 = addSquare(high3, high.sub(centre));
    }
    low0.intoArray(costs[0], row);
    high0.intoArray(costs[0], row + LANES);
    low1.intoArray(costs[1], row);
    high1.intoArray(costs[1], row + LANES);
    low2.intoArray(costs[2], row);
    high2.intoArray(costs[2], row + LANES);
    low3.intoArray(costs[3], row);
    high3.intoArray(costs[3], row + LANES);
  }

  private static DoubleVector addSquare(DoubleVector sum, DoubleVector gap) {
    return sum.add(gap.mul(gap));
  }

  private static void squares(Tile tile, int numbers, double[] points, int start, double[] costs) {
    double[][] columns = tile.columns;
    for (int row = 0; row < tile.rows; row += STEP) {
      DoubleVector sum0 = DoubleVector.zero(SPECIES);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      DoubleVector sum3 = sum0;
      for (int column = 0; column < numbers; column++) {
        double[] values = columns[column];
        DoubleVector centre = DoubleVector.broadcast(SPECIES, points[start + column]);
        DoubleVector gap0 = load(values, row).sub(centre);
        DoubleVector gap1 = load(values, row + LANES).sub(centre);
        DoubleVector gap2 = load(values, row + 2 * LANES).sub(centre);
        DoubleVector gap3 = load(values, row + 3 * LANES).sub(centre);
        sum0 = sum0.add(gap0.mul(gap0));
        sum1 = sum1.add(gap1.mul(gap1));
        sum2 = sum2.add(gap2.mul(gap2));
        sum3 = sum3.add(gap3.mul(gap3));
      }
      sum0.intoArray(costs, row);
      sum1.intoArray(costs, row + LANES);
      sum2.intoArray(costs, row + 2 * LANES);
      sum3.intoArray(costs, row + 3 * LANES);
    }
  }

  private static void absolutes(
      Tile tile, int numbers, double[] points, int start, double[] costs) {
    double[][] columns = tile.columns;
    for (int row = 0; row < tile.rows; row += 2 * LANES) {
      DoubleVector sum0 = DoubleVector.zero(SPECIES);
      DoubleVector sum1 = sum0;
      for (int column = 0; column < numbers; column++) {
        double[] values = columns[column];
        DoubleVector centre = DoubleVector.broadcast(SPECIES, points[start + column]);
        sum0 = sum0.add(load(values, row).sub(centre).abs());
        sum1 = sum1.add(load(values, row + LANES).sub(centre).abs());
      }
      sum0.intoArray(costs, row);
      sum1.intoArray(costs, row + LANES);
    }
  }

  private static void addMismatches(
      Tile tile, Metric metric, double[] points, int start, double[] costs) {
    for (int column = metric.numbers(); column < metric.width(); column++) {
      double mismatch = metric.mismatchCosts()[column - metric.numbers()];
      addMismatches(tile.rows, tile.columns[column], points[start + column], mismatch, costs);
    }
  }

  private static void addMismatches(
      int rows, double[] codes, double code, double mismatch, double[] costs) {
    DoubleVector centre = DoubleVector.broadcast(SPECIES, code);
    DoubleVector penalty = DoubleVector.broadcast(SPECIES, mismatch);
    for (int row = 0; row < rows; row += LANES) {
      VectorMask<Double> differs = load(codes, row).compare(VectorOperators.NE, centre);
      DoubleVector cost = load(costs, row);
      cost.blend(cost.add(penalty), differs).intoArray(costs, row);
    }
  }

  @Override
  public void keepLower(int rows, double[] costs, double label, double[] best, double[] labels) {
    DoubleVector newLabel = DoubleVector.broadcast(SPECIES, label);
    for (int row = 0; row < rows; row += LANES) {
      DoubleVector cost = load(costs, row);
      DoubleVector lowest = load(best, row);
      VectorMask<Double> lower = cost.lt(lowest);
      lowest.blend(cost, lower).intoArray(best, row);
      load(labels, row).blend(newLabel, lower).intoArray(labels, row);
    }
  }

  @Override
  public void keepLowest(int rows, double[][] costs, double first, double[] best, double[] labels) {
    for (int row = 0; row < rows; row += LANES) {
      DoubleVector lowest = load(best, row);
      DoubleVector label = load(labels, row);
      for (int point = 0; point < GROUP; point++) {
        DoubleVector cost = load(costs[point], row);
        VectorMask<Double> lower = cost.lt(lowest);
        lowest = lowest.blend(cost, lower);
        label = label.blend(DoubleVector.broadcast(SPECIES, first + point), lower);
      }
      lowest.intoArray(best, row);
      label.intoArray(labels, row);
    }
  }

  private static DoubleVector load(double[] values, int row) {
    return DoubleVector.fromArray(SPECIES, values, row);
  }
}
