package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.PanelLoops;
import sparkwright.kernel.loops.PlainLoops;
import sparkwright.kernel.loops.PlainPanelLoops;
import sparkwright.kernel.loops.RacingLoops;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.loops.VectorLoops;
import sparkwright.kernel.loops.VectorPanelLoops;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Property;

class CentreSearchTest {
  /** From squares that vanish even in doubles, to values that no float holds. */
  private static final double[] SCALES = {1, 1, 1e-170, 1e-22, 1e-17, 1e17, 1e19, 1e40};

  private static final List<PanelLoops> BOTH =
      List.of(new PlainPanelLoops(), new VectorPanelLoops());

  @Property
  void theNearestCentreIsTheLowestOfThoseThatTie(Random random) {
    Example example = new Example(random);
    double[][] rows = example.points(random.nextInt(1, 600));
    assertFindsNearest(example.metric, rows, example.points(random.nextInt(1, 50)));
  }

  @Property
  void singlePrecisionChangesNoLabelAndNoCost(Random random) {
    Metric metric = wideMetric(random);
    double[][] centres = hardCentres(random, metric);
    assertFindsNearest(metric, nearlyTiedRows(random, metric, centres), centres);
  }

  @Property
  void aScreenIsNeverCertainOfAWrongGuess(Random random) {
    Metric metric = wideMetric(random);
    double[][] centres = hardCentres(random, metric);
    double[][] rows = nearlyTiedRows(random, metric, centres);
    for (PanelLoops loops : BOTH) {
      countCertain(loops, metric, rows, centres);
    }
  }

  @Property
  void aScreenIsCertainOfNearlyAllOrdinaryRows(Random random) {
    Metric metric = wideMetric(random);
    double offset = random.nextBoolean() ? 0 : 1e9;
    double[][] centres = points(random, metric, random.nextInt(20, 50), offset, 1);
    double[][] rows = points(random, metric, 500, offset, 1);
    for (PanelLoops loops : BOTH) {
      assertTrue(countCertain(loops, metric, rows, centres) >= 495);
    }
  }

  private static void assertFindsNearest(Metric metric, double[][] rows, double[][] centres) {
    for (Loops loops : List.of(new PlainLoops(), new VectorLoops(), new RacingLoops())) {
      CentreSearch search = new CentreSearch(loops, metric, Calls.flat(centres));
      for (Tile tile : Tile.split(Calls.flat(rows), metric.width())) {
        Nearest nearest = search.search(tile);
        for (int row = 0; row < tile.rows; row++) {
          assertEquals(Naive.nearest(metric, tile.row(row), centres), nearest.label(row));
          assertEquals(Naive.leastCost(metric, tile.row(row), centres), nearest.costs[row]);
        }
      }
      assertEquals(rows.length * centres.length, search.distances());
    }
  }

  /** Fails on a guess that is certain and wrong. */
  private static int countCertain(
      PanelLoops loops, Metric metric, double[][] rows, double[][] centres) {
    Screen screen = new Screen(loops, metric, Calls.flat(centres));
    int[] labels = new int[Tile.CAPACITY];
    int certain = 0;
    for (Tile tile : Tile.split(Calls.flat(rows), metric.width())) {
      screen.guess(tile, labels);
      for (int row = 0; row < tile.rows; row++) {
        double cost = Naive.cost(metric, tile.row(row), centres[labels[row]]);
        if (screen.isCertain(row, labels[row], cost)) {
          assertEquals(Naive.nearest(metric, tile.row(row), centres), labels[row]);
          certain++;
        }
      }
    }
    return certain;
  }

  private static Metric wideMetric(Random random) {
    double[] mismatchCosts = random.doubles(random.nextInt(4), 0.1, 3).toArray();
    return new Metric(random.nextInt(5, 40), 2, mismatchCosts, false);
  }

  /** At any scale, and often far from the first, which is the screen's origin. */
  private static double[][] hardCentres(Random random, Metric metric) {
    double scale = SCALES[random.nextInt(SCALES.length)];
    double offset = scale * Math.pow(10, random.nextInt(8));
    double[][] centres = points(random, metric, random.nextInt(20, 50), offset, scale);
    centres[0] = points(random, metric, 1, 0, scale)[0];
    return centres;
  }

  /** Rows between two centres, whose costs agree to anything from no digits to all of them. */
  private static double[][] nearlyTiedRows(Random random, Metric metric, double[][] centres) {
    double[][] rows = new double[600][];
    for (int index = 0; index < rows.length; index++) {
      double[] row = centres[random.nextInt(centres.length)].clone();
      double[] other = centres[random.nextInt(centres.length)];
      double share = 0.5 + random.nextDouble(-0.5, 0.5) * Math.pow(10, -random.nextInt(17));
      for (int column = 0; column < metric.numbers(); column++) {
        row[column] += share * (other[column] - row[column]);
      }
      rows[index] = row;
    }
    return rows;
  }

  private static double[][] points(
      Random random, Metric metric, int count, double offset, double scale) {
    double[][] points =
        Stream.generate(() -> new double[metric.width()]).limit(count).toArray(double[][]::new);
    for (double[] point : points) {
      Arrays.setAll(
          point,
          at -> at < metric.numbers() ? random.nextGaussian(offset, scale) : random.nextInt(3));
    }
    return points;
  }
}
