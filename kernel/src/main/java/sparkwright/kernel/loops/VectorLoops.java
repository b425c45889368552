package sparkwright.kernel.loops;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * SIMD loops. They work on up to four vectors of rows at once, whose sums stay in registers and do
 * not wait for each other. A tile's capacity is a multiple of that, so they may pass its last row.
 */
public final class VectorLoops implements Loops {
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

  private static DoubleVector load(double[] values, int row) {
    return DoubleVector.fromArray(SPECIES, values, row);
  }
}
