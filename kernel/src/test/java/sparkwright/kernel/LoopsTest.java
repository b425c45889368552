package sparkwright.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LoopsTest {
  private final List<Loops> forms = List.of(new PlainLoops(), new VectorLoops(), new RacingLoops());

  @Test
  void largeBlocksGetVectorLoopsAndSmallOnesPlain() {
    assertInstanceOf(VectorLoops.class, Loops.WIDEST);
    assertInstanceOf(RacingLoops.class, Loops.forValues(Loops.LEAST_VALUES_FOR_VECTORS));
    assertInstanceOf(PlainLoops.class, Loops.forValues(Loops.LEAST_VALUES_FOR_VECTORS - 1));
  }

  @Property
  void costsHaveTheBitsOfTermsAddedInColumnOrder(Random random) {
    Example example = new Example(random);
    Metric metric = example.metric;
    double[][] rows = example.points(random.nextInt(1, Tile.CAPACITY + 1));
    double[][] centres = example.points(2);
    Tile tile = Tile.split(Calls.flat(rows), metric.width()).get(0);

    double[] expected =
        Arrays.stream(rows).mapToDouble(row -> Naive.cost(metric, row, centres[1])).toArray();
    for (Loops loops : forms) {
      double[] costs = random.doubles(Tile.CAPACITY).toArray();
      loops.costs(tile, metric, Calls.flat(centres), metric.width(), costs);
      assertArrayEquals(expected, Arrays.copyOf(costs, rows.length));
    }
  }

  @Property
  void theNearestCentreIsTheLowestOfThoseThatTie(Random random) {
    Example example = new Example(random);
    Metric metric = example.metric;
    double[][] rows = example.points(random.nextInt(1, 600));
    double[][] centres = example.points(random.nextInt(1, 30));

    for (Loops loops : forms) {
      Nearest nearest = new Nearest(loops, metric);
      for (Tile tile : Tile.split(Calls.flat(rows), metric.width())) {
        nearest.search(tile, Calls.flat(centres));
        for (int row = 0; row < tile.rows; row++) {
          assertEquals(Naive.nearest(metric, tile.row(row), centres), nearest.label(row));
          assertEquals(Naive.leastCost(metric, tile.row(row), centres), nearest.costs[row]);
        }
      }
      assertEquals(rows.length * centres.length, nearest.distances());
    }
  }
}
