package sparkwright.kernel.loops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Property;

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
}
