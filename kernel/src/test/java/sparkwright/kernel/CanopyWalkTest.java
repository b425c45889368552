package sparkwright.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import sparkwright.kernel.Naive.Row;

class CanopyWalkTest {
  @Property
  void blocksAndTheirMergeEqualASerialWalk(Random random) {
    Example example = new Example(random);
    double radius = random.nextInt(4) == 0 ? 0 : example.radius();
    int limit = random.nextBoolean() ? random.nextInt(1, 10) : 400;
    byte[] request = Calls.request(example.space).number(radius).number(limit).toBytes();

    List<byte[]> parts = new ArrayList<>();
    List<Row> local = new ArrayList<>();
    for (List<Row> rows : List.of(example.rows(), example.rows(0), example.rows(700))) {
      byte[] block = Calls.pack(parts.size(), example.metric.width(), rows);
      List<Row> expected =
          walk(example.metric, Naive.scale(example.space, Calls.unpack(block)), radius, limit);
      byte[] found = new Functions.FindCanopies().call(block, request);
      assertCanopies(expected, found);
      local.addAll(expected);
      parts.add(found);
    }

    byte[] merged = new Functions.MergeCanopies().call(Calls.parts(parts), request);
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
    WireReader wire = new WireReader(result);
    assertArrayEquals(
        Calls.flat(expected.stream().map(Row::values).toArray(double[][]::new)), wire.array());
    assertArrayEquals(expected.stream().mapToDouble(Row::copies).toArray(), wire.array());
  }
}
