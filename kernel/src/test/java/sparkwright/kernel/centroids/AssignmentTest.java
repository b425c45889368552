package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkwright.kernel.support.Example.LINE;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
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
  void aGuideChangesNoLabelHoweverPoorlyItGuesses(Random random) {
    Example example = new Example(random);
    byte[] block = Calls.pack(0, example.metric.width(), example.rows());
    // Sometimes more than one tile of centres.
    double[][] centres = example.points(random.nextInt(8) == 0 ? 300 : random.nextInt(1, 25));
    double[] clearances = new double[centres.length];
    for (int centre = 0; centre < centres.length; centre++) {
      double gap = Double.MAX_VALUE;
      for (int other = 0; other < centres.length; other++) {
        if (other != centre) {
          gap = Math.min(gap, Naive.cost(example.metric, centres[centre], centres[other]));
        }
      }
      clearances[centre] = 0.999 * gap / Math.pow(2, example.metric.exponent());
    }
    int[] leaves = random.ints(3, 0, centres.length).map(centre -> ~centre).toArray();
    int[] columns = random.ints(2, 0, example.metric.width()).toArray();
    int[] children = {leaves[0], 1, leaves[1], leaves[2]};
    Guide guide = new Guide(0, columns, random.doubles(2).toArray(), children, clearances);

    naive(Calls.unpack(block), example.space, centres)
        .assertMatchedBy(PlainTotals.read(assign(block, example.space, centres, guide)));
  }

  @Test
  void aGuideSettlesARowWithOneDistanceButLeavesATieToTheLowerCentre() {
    double[][] centres = {{0}, {100}, {200}};
    int[] children = {~0, 1, ~1, ~2};
    double[] clearances = {2500, 2500, 2500};
    Guide guide = new Guide(0, new int[2], new double[] {40, 150}, children, clearances);
    List<Row> rows =
        DoubleStream.of(-3, 4, 50, 98, 120, 199, 230)
            .mapToObj(value -> new Row(new double[] {value}, 1, 1))
            .toList();

    PlainTotals totals = PlainTotals.read(assign(Calls.pack(0, 1, rows), LINE, centres, guide));
    assertArrayEquals(new double[] {3, 2, 2}, totals.sizes());
    assertEquals(7 + 3, totals.distances());
  }

  @Test
  void anEmptyBlockAddsNothing() {
    double[][] centres = {{0}, {1}};
    byte[] totals = assign(Calls.pack(0, 1, List.of()), LINE, centres);
    naive(List.of(), LINE, centres).assertMatchedBy(PlainTotals.read(totals));
  }

  private static PlainTotals naive(List<Row> raw, Space space, double[][] centres) {
    return PlainTotals.of(space.metric(), Naive.scale(space, raw), centres, FAR_ROWS);
  }

  private static byte[] assign(byte[] block, Space space, double[][] centres) {
    Guide none = new Guide(0, new int[0], new double[0], new int[0], new double[0]);
    return assign(block, space, centres, none);
  }

  private static byte[] assign(byte[] block, Space space, double[][] centres, Guide guide) {
    var request = new Requests.Assign(space, Calls.flat(centres), FAR_ROWS, guide);
    return new Functions.Pass().call(block, Wire.write(request));
  }
}
