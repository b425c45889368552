package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Results;
import sparkwright.kernel.wire.Wire;

class CanopyWalkTest {
  @Property
  void blocksAndTheirMergeEqualASerialWalk(Random random) {
    Example example = new Example(random);
    double radius = random.nextInt(4) == 0 ? 0 : example.radius();
    int limit = random.nextBoolean() ? random.nextInt(1, 10) : 400;
    byte[] request = Wire.write(new Requests.WalkCanopies(example.space, radius, limit));

    List<byte[]> parts = new ArrayList<>();
    List<Row> local = new ArrayList<>();
    for (List<Row> rows : List.of(example.rows(), example.rows(0), example.rows(700))) {
      byte[] block = Calls.pack(parts.size(), example.metric.width(), rows);
      List<Row> expected =
          walk(example.metric, Naive.scale(example.space, Calls.unpack(block)), radius, limit);
      byte[] found = new Functions.Pass().call(block, request);
      assertCanopies(expected, found);
      local.addAll(expected);
      parts.add(found);
    }

    byte[] merged = new Functions.Merge().call(Calls.parts(parts), request);
    assertCanopies(walk(example.metric, local, radius, limit), merged);
  }

  private static List<Row> walk(Metric metric, List<Row> rows, double radius, int limit) {
    List<Row> canopies = new ArrayList<>();
    for (Row row : rows) {
      int first = 0;
      while (first < canopies.size()
          && Naive.cost(metric, row.values(), canopies.get(first).values()) > radius) {
        first++;
      }
      if (first < canopies.size()) {
        Row canopy = canopies.get(first);
        canopies.set(first, new Row(canopy.values(), 0, canopy.copies() + row.copies()));
      } else if (first < limit) {
        canopies.add(row);
      }
    }
    return canopies;
  }

  private static void assertCanopies(List<Row> expected, byte[] result) {
    Results.Canopies found = Wire.read(result, Results.Canopies.class);
    assertArrayEquals(
        Calls.flat(expected.stream().map(Row::values).toArray(double[][]::new)), found.centres());
    assertArrayEquals(expected.stream().mapToDouble(Row::copies).toArray(), found.sizes());
  }
}
