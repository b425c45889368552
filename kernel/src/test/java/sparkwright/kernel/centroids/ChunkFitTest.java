package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.PlainTotals;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Wire;

class ChunkFitTest {
  @Property
  void followsLloydsIterationToItsLimitOrToRest(Random random) {
    Example example = new Example(random);
    Metric metric = example.metric;
    byte[] block = Calls.pack(0, metric.width(), example.rows());
    double[][] start = example.points(random.nextInt(1, 7));
    int limit = random.nextBoolean() ? random.nextInt(1, 4) : 50;
    double movement = random.nextBoolean() ? 0 : 0.3;

    List<Row> rows = Naive.scale(example.space, Calls.unpack(block));
    double[][] centres = start;
    int iterations = 1;
    for (; iterations < limit; iterations++) {
      double[][] next = step(metric, rows, centres);
      if (isAtRest(metric, centres, next, movement)) {
        break;
      }
      centres = next;
    }

    PlainTotals actual = fit(block, example.space, start, limit, movement);
    PlainTotals.of(metric, rows, centres, 0).assertMatchedBy(actual);
    assertEquals(iterations * rows.size() * start.length, actual.distances());
  }

  @Test
  void anEmptyBlockGivesEmptyClusters() {
    Example example = new Example(new Random(1));
    byte[] block = Calls.pack(0, example.metric.width(), List.of());
    assertArrayEquals(new double[3], fit(block, example.space, example.points(3), 10, 0).weights());
  }

  private static PlainTotals fit(
      byte[] block, Space space, double[][] start, int limit, double movement) {
    var limits = new ChunkFit.Limits(limit, movement, 0);
    byte[] request = Wire.write(new Requests.FitChunk(space, Calls.flat(start), limits));
    return PlainTotals.read(new Functions.Pass().call(block, request));
  }

  private static double[][] step(Metric metric, List<Row> rows, double[][] centres) {
    double[][] next = new double[centres.length][];
    Arrays.setAll(
        next,
        cluster -> {
          List<Row> members =
              rows.stream()
                  .filter(
                      row ->
                          row.weight() > 0
                              && Naive.nearest(metric, row.values(), centres) == cluster)
                  .toList();
          return members.isEmpty() ? centres[cluster] : prototype(metric, members);
        });
    return next;
  }

  private static double[] prototype(Metric metric, List<Row> members) {
    double[] centre = new double[metric.width()];
    Arrays.setAll(
        centre,
        column -> column < metric.numbers() ? mean(members, column) : mode(members, column));
    return centre;
  }

  private static double mean(List<Row> members, int column) {
    double sum = 0;
    double weight = 0;
    for (Row row : members) {
      sum += row.weight() * row.values()[column];
      weight += row.weight();
    }
    return sum / weight;
  }

  /** The lowest of the heaviest codes. */
  private static double mode(List<Row> members, int column) {
    Map<Double, Double> weights = new TreeMap<>();
    members.forEach(row -> weights.merge(row.values()[column], row.weight(), Double::sum));
    return weights.keySet().stream()
        .reduce((best, code) -> weights.get(code) > weights.get(best) ? code : best)
        .orElseThrow();
  }

  private static boolean isAtRest(Metric metric, double[][] before, double[][] after, double most) {
    double movement = 0;
    for (int cluster = 0; cluster < before.length; cluster++) {
      for (int column = 0; column < metric.width(); column++) {
        double gap = after[cluster][column] - before[cluster][column];
        if (column >= metric.numbers() && gap != 0) {
          return false;
        }
        movement += gap * gap;
      }
    }
    return movement <= most;
  }
}
