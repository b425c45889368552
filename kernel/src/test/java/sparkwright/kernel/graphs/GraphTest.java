package sparkwright.kernel.graphs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.PanelLoops;
import sparkwright.kernel.loops.PlainPanelLoops;
import sparkwright.kernel.loops.VectorPanelLoops;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.GraphFunctions;
import sparkwright.kernel.wire.Results;
import sparkwright.kernel.wire.Wire;

class GraphTest {
  private static final List<PanelLoops> BOTH =
      List.of(new PlainPanelLoops(), new VectorPanelLoops());

  @Property
  void blocksThatHaveMetHoldTheirExactNeighbours(Random random) {
    int width = random.nextInt(1, 6);
    int hosts = random.nextInt(10, 150);
    int rows = hosts + random.nextInt(1, 100);
    int length = random.nextInt(1, 10);
    float[][] points = points(random, rows, width);
    long[] expected =
        IntStream.range(0, hosts)
            .boxed()
            .flatMapToLong(row -> neighbours(points, row).sorted().limit(length))
            .toArray();

    for (PanelLoops loops : BOTH) {
      NodeSlice slice = slice(points, 0, hosts, length);
      NodeSlice other = slice(points, hosts, rows, length);
      slice.meet(slice, loops);
      // Either end of a pair must learn of it.
      if (rows % 2 == 0) {
        slice.meet(other, loops);
      } else {
        other.meet(slice, loops);
      }
      List<byte[]> parts = new ArrayList<>();
      slice.forEachPiece((lists, first) -> parts.add(lists));
      long[] found = new long[expected.length];
      byte[] sorted = new GraphFunctions.MergeLists().call(Calls.seq(parts), length);
      Results.Neighbours lists = Wire.read(sorted, Results.Neighbours.class);
      Arrays.setAll(found, at -> NeighbourLists.neighbour(lists.costs()[at], lists.nodes()[at]));
      assertArrayEquals(expected, found);
    }
  }

  @Property
  void bothLoopsGiveOneRowTheSameCosts(Random random) {
    int width = random.nextInt(1, 40);
    float[][] points = points(random, PanelLoops.PANEL, width);
    float[] panel = PanelLoops.panel(flat(points), width, 0, PanelLoops.PANEL);
    for (PanelLoops loops : BOTH) {
      float[] costs = new float[PanelLoops.PANEL];
      loops.rowCosts(points[0], panel, costs);
      for (int row = 0; row < costs.length; row++) {
        assertEquals(cost(points[0], points[row]), costs[row]);
      }
    }
  }

  @Property
  void aRowTakesTheFirstOfItsNearestLandmarks(Random random) {
    // Now and then, enough for several slabs.
    int count = random.nextInt(1, random.nextInt(4) == 0 ? 15_000 : 400);
    float[][] points = points(random, count, 2);
    Arrays.sort(points, Comparator.comparingDouble(point -> point[0]));
    Metric metric = new Metric(2, 2, new double[0], false);
    Space space =
        new Space(new double[2], new double[2], new double[2], new double[] {1, 1}, false, metric);
    int[] labels = IntStream.range(0, count).toArray();
    Landmarks landmarks =
        new Landmarks(space, new double[2 * count], new double[] {1, 0}, labels, flat(points));

    for (float[] query : points(random, 30, 2)) {
      // A nudge that a float cannot hold must still break a tie.
      double[] row = {query[0] + 0.5 + 1e-10 * random.nextInt(-1, 2), query[1]};
      Comparator<Integer> byCost =
          Comparator.comparingDouble(
              at -> Naive.cost(metric, row, new double[] {points[at][0], points[at][1]}));
      int nearest = IntStream.range(0, count).boxed().min(byCost).orElseThrow();
      assertEquals(nearest, landmarks.labelRaw(row).cluster());
    }
  }

  /** Half of the time whole numbers, which make ties. */
  private static float[][] points(Random random, int count, int width) {
    boolean whole = random.nextBoolean();
    float[][] points = new float[count][width];
    for (float[] point : points) {
      for (int column = 0; column < width; column++) {
        point[column] = whole ? random.nextInt(8) : random.nextFloat(8);
      }
    }
    return points;
  }

  private static NodeSlice slice(float[][] points, int first, int end, int length) {
    float[] values = flat(Arrays.copyOfRange(points, first, end));
    var pieces = Map.of(first, new Results.NodePiece(new double[end - first], values));
    return new NodeSlice(new TreeMap<>(pieces), points[0].length, length);
  }

  private static LongStream neighbours(float[][] points, int row) {
    return IntStream.range(0, points.length)
        .filter(other -> other != row)
        .mapToLong(other -> NeighbourLists.neighbour(cost(points[row], points[other]), other));
  }

  private static float cost(float[] left, float[] right) {
    float cost = 0;
    for (int column = 0; column < left.length; column++) {
      cost = Math.fma(left[column] - right[column], left[column] - right[column], cost);
    }
    return cost;
  }

  private static float[] flat(float[][] points) {
    FloatBuffer values = FloatBuffer.allocate(points.length * points[0].length);
    Arrays.stream(points).forEach(values::put);
    return values.array();
  }
}
