package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static sparkwright.kernel.support.Example.LINE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.PlainTotals;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Wire;

class AssignmentTest {
  private static final int FAR_ROWS = 5;

  @Property
  void addsUpEachRowAtItsNearestCentre(Random random) {
    Example example = new Example(random);
    byte[] block = Calls.pack(0, example.metric.width(), example.rows());
    double[][] centres = example.points(random.nextInt(1, 12));

    PlainTotals expected = naive(Calls.unpack(block), example.space, centres);
    PlainTotals actual = PlainTotals.read(assign(block, example.space, centres));
    expected.assertMatchedBy(actual);
    assertEquals(expected.distances(), actual.distances());
  }

  @Property
  void mergedTotalsAreThoseOfAllTheRows(Random random) {
    Example example = new Example(random);
    double[][] centres = example.points(random.nextInt(1, 12));
    List<Row> rows = new ArrayList<>();
    List<byte[]> parts = new ArrayList<>();
    for (List<Row> part :
        List.of(example.rows(), example.rows(0), example.rows(), example.rows(2))) {
      byte[] block = Calls.pack(parts.size(), example.metric.width(), part);
      rows.addAll(Calls.unpack(block));
      parts.add(assign(block, example.space, centres));
    }

    var request = new Requests.MergeTotals(centres.length, example.metric.numbers(), FAR_ROWS);
    byte[] merged = new Functions.Merge().call(Calls.parts(parts), Wire.write(request));
    PlainTotals expected = naive(rows, example.space, centres);
    expected.assertMatchedBy(PlainTotals.read(merged));
    assertEquals(expected.distances(), PlainTotals.read(merged).distances());
  }

  @Property
  void groupingKeepsTheRowsAndPruningChangesNoLabel(Random random) {
    Example example = new Example(random);
    Space space = example.space;
    byte[] block = Calls.pack(0, example.metric.width(), example.rows());
    double[][] canopies = example.points(random.nextInt(1, 20));
    // Sometimes more than one tile of centres.
    double[][] centres = example.points(random.nextInt(8) == 0 ? 300 : random.nextInt(1, 25));
    double radius = random.nextInt(4) == 0 ? 0 : example.radius();

    byte[] grouped = group(block, space, canopies, radius);
    assertArrayEquals(
        Calls.pack(0, example.metric.width(), Calls.unpack(block)),
        Calls.pack(0, example.metric.width(), Calls.unpack(grouped)));
    naive(Calls.unpack(grouped), space, centres)
        .assertMatchedBy(prune(grouped, space, centres, canopies, radius));
  }

  @Property
  void aSegmentListsEveryCanopyThatHoldsOneOfItsRows(Random random) {
    Example example = new Example(random);
    double[][] canopies = example.points(random.nextInt(1, 20));
    double radius = example.radius();
    byte[] block = Calls.pack(0, example.metric.width(), example.rows());
    byte[] grouped = group(block, example.space, canopies, radius);

    Iterator<Row> rows = Naive.scale(example.space, Calls.unpack(grouped)).iterator();
    for (Block.Segment segment : Block.read(grouped).segments()) {
      BitSet expected = new BitSet();
      for (int left = segment.rows(); left > 0; left--) {
        double[] row = rows.next().values();
        assertEquals(Naive.nearest(example.metric, row, canopies), segment.canopy());
        IntStream.range(0, canopies.length)
            .filter(canopy -> Naive.cost(example.metric, row, canopies[canopy]) <= radius)
            .forEach(expected::set);
      }
      expected.set(segment.canopy());
      assertArrayEquals(expected.stream().asDoubleStream().toArray(), segment.memberships());
    }
  }

  @Test
  void aTieGoesToALowerCentreOutsideTheCanopy() {
    byte[] block = Calls.pack(0, 1, List.of(new Row(new double[] {1}, 1, 1)));
    double[][] canopies = {{0}};
    double[][] centres = {{2}, {0}};

    PlainTotals totals = prune(group(block, LINE, canopies, 1), LINE, centres, canopies, 1);
    assertArrayEquals(new double[] {1, 0}, totals.sizes());
  }

  @Test
  void pruningSkipsMostDistancesBetweenSeparatedGroups() {
    double[][] centres =
        IntStream.range(0, 50)
            .mapToObj(group -> new double[] {100 * group})
            .toArray(double[][]::new);
    List<Row> rows =
        IntStream.range(0, 5000)
            .mapToObj(row -> new Row(new double[] {100 * (row % 50) + row / 5000.0}, 1, 1))
            .toList();

    PlainTotals totals =
        prune(group(Calls.pack(0, 1, rows), LINE, centres, 4), LINE, centres, centres, 4);
    assertTrue(Arrays.stream(totals.sizes()).allMatch(size -> size == 100));
    // One for each row, and one for each pair of a canopy and a centre.
    assertEquals(5000 + 50 * 50, totals.distances());
  }

  @Test
  void anEmptyBlockAddsNothingWhetherGroupedOrNot() {
    byte[] block = Calls.pack(0, 1, List.of());
    double[][] centres = {{0}, {1}};

    PlainTotals nothing = naive(List.of(), LINE, centres);
    nothing.assertMatchedBy(PlainTotals.read(assign(block, LINE, centres)));
    nothing.assertMatchedBy(prune(group(block, LINE, centres, 1), LINE, centres, centres, 1));
  }

  private static PlainTotals naive(List<Row> raw, Space space, double[][] centres) {
    return PlainTotals.of(space.metric(), Naive.scale(space, raw), centres, FAR_ROWS);
  }

  private static byte[] assign(byte[] block, Space space, double[][] centres) {
    var request = new Requests.Assign(space, Calls.flat(centres), FAR_ROWS, new double[0], 0);
    return new Functions.Pass().call(block, Wire.write(request));
  }

  private static byte[] group(byte[] block, Space space, double[][] canopies, double radius) {
    var request = new Requests.GroupByCanopy(space, Calls.flat(canopies), radius);
    return new Functions.Pass().call(block, Wire.write(request));
  }

  private static PlainTotals prune(
      byte[] grouped, Space space, double[][] centres, double[][] canopies, double radius) {
    var request =
        new Requests.Assign(space, Calls.flat(centres), FAR_ROWS, Calls.flat(canopies), radius);
    return PlainTotals.read(new Functions.Pass().call(grouped, Wire.write(request)));
  }
}
