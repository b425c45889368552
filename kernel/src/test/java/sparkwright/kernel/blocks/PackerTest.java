package sparkwright.kernel.blocks;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import scala.Tuple2;
import scala.Tuple3;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Packing;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Wire;

class PackerTest {
  @Property
  void keepsEachDistinctRowOnceWithAllItsWeight(Random random) {
    Example example = new Example(random);
    List<Row> rows = example.rows();
    byte[] block = Calls.pack(3, example.metric.width(), rows);

    assertEquals(byValues(Naive.fold(rows)), byValues(Calls.unpack(block)));
    assertEquals(3, Block.read(block).id());
  }

  @Property
  void givesTheSameBytesHoweverTheRowsAreOrderedSplitAndFolded(Random random) {
    Example example = new Example(random);
    int width = example.metric.width();
    List<Input> rows = new ArrayList<>();
    for (Row row : example.rows()) {
      // Sums of tenths round, and so show the order in which they were added.
      Input input = new Input(row.values(), random.nextBoolean() ? 1 : random.nextInt(4) / 10.0);
      rows.addAll(Collections.nCopies(random.nextInt(1, 8), input));
    }
    // All rows are in one block. Said to be one of many, it counts as crowded and is folded.
    byte[] unfolded = gather(scatter(rows, width, 1, rows.size()), width);
    Collections.shuffle(rows, random);
    assertArrayEquals(unfolded, gather(scatter(rows, width, 3, random.nextInt(1, 99)), width));

    List<Row> weighed = rows.stream().map(row -> new Row(row.values, row.weight, 1)).toList();
    assertArrayEquals(Calls.pack(0, width, weighed), unfolded);
  }

  @Test
  void aRowWithManyCopiesTravelsOnce() {
    List<Input> rows = Collections.nCopies(50_000, new Input(new double[] {3, 4}, 1));
    List<Tuple2<Integer, byte[]>> pieces = scatter(rows, 2, 10, 25_000);

    assertTrue(pieces.size() == 2 && pieces.get(0)._2().length < 100);
    assertEquals(
        Map.of(List.of(3.0, 4.0), List.of(50_000.0, 50_000.0)),
        byValues(Calls.unpack(gather(pieces, 2))));
  }

  @Property
  void storesFloatsInHalfTheBytesAndLosesNoBit(Random random) {
    int count = random.nextInt(1000, 3000);
    List<Row> rows = new ArrayList<>(List.of(unit(NaN, Float.MIN_VALUE)));
    IntStream.range(1, count).forEach(row -> rows.add(unit(row, (float) random.nextGaussian())));
    byte[] narrow = Calls.pack(0, 2, rows);
    assertEquals(byValues(rows), byValues(Calls.unpack(narrow)));
    assertTrue(narrow.length < 2 * count * Float.BYTES + 200);

    rows.add(unit(0, random.nextBoolean() ? 0.1 : 1e39));
    assertEquals(byValues(rows), byValues(Calls.unpack(Calls.pack(0, 2, rows))));
  }

  @Test
  void rowsWhoseHashesCollideStayApart() {
    // About ten pairs of this many rows share their 32 bits of hash.
    int count = 300_000;
    List<Row> rows = IntStream.range(0, 2 * count).mapToObj(row -> unit(row % count)).toList();

    Block block = Block.read(Calls.pack(0, 1, rows));
    assertEquals(count, block.rows());
    assertEquals(count, Arrays.stream(block.column(2)).filter(copies -> copies == 2).count());
  }

  @Test
  void foldsBothZerosAndEveryKindOfMissingValue() {
    List<Row> rows = List.of(unit(0, POSITIVE_INFINITY), unit(-0.0, NaN), unit(0, -1 / 0.0));
    byte[] block = Calls.pack(0, 2, rows);

    assertEquals(Map.of(List.of(0.0, NaN), List.of(3.0, 3.0)), byValues(Calls.unpack(block)));
  }

  @Test
  void countsWhatItLeavesOut() {
    List<Row> rows =
        List.of(
            new Row(new double[] {NaN, 2}, 3, 3),
            new Row(new double[] {1, 2}, 1, 2),
            new Row(new double[] {NaN, POSITIVE_INFINITY}, 1, 1),
            new Row(new double[] {NaN, 5}, -10, 10),
            new Row(new double[] {4, 5}, NaN, 20),
            new Row(new double[] {4, 5}, POSITIVE_INFINITY, 40));
    byte[] block = Calls.pack(0, 2, rows, true);

    assertEquals(Map.of(List.of(1.0, 2.0), List.of(1.0, 2.0)), byValues(Calls.unpack(block)));
    Block.Gaps gaps = Block.read(block).gaps();
    assertEquals(4, gaps.skippedRows());
    assertEquals(70, gaps.badWeights());
    assertArrayEquals(new double[] {4, 1}, gaps.missing());
  }

  private record Input(double[] values, double weight) {}

  private static List<Tuple2<Integer, byte[]>> scatter(
      List<Input> rows, int width, int blocks, int rowsHeld) {
    var function = new Packing.Scatter(Wire.write(new Requests.Scatter(width, blocks, rowsHeld)));
    var input = rows.stream().map(row -> new Tuple3<>(0, row.values, row.weight)).toList();
    return CollectionConverters.asJava(function.apply(Calls.seq(input).iterator()).toList());
  }

  private static byte[] gather(List<Tuple2<Integer, byte[]>> pieces, int width) {
    var function = new Packing.Gather(Wire.write(new Requests.Gather(width, false, Calls.SEED)));
    return function.apply(Calls.seq(pieces).iterator()).next()._4();
  }

  private static Row unit(double... values) {
    return new Row(values, 1, 1);
  }

  /** Each row's weight and copies. It fails on a row that is there twice. */
  private static Map<List<Double>, List<Double>> byValues(List<Row> rows) {
    return rows.stream()
        .collect(
            Collectors.toMap(
                row -> Naive.key(row.values()), row -> List.of(row.weight(), row.copies())));
  }
}
