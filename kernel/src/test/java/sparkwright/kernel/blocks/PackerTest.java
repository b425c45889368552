package sparkwright.kernel.blocks;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;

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
  void givesTheSameBytesForAnyOrderAndAnyFoldingBeforehand(Random random) {
    Example example = new Example(random);
    int width = example.metric.width();
    List<double[]> folded = new ArrayList<>();
    List<double[]> apart = new ArrayList<>();
    for (Row row : example.rows()) {
      // Sums of tenths round, and so show the order in which they were added.
      double weight = random.nextInt(4) / 10.0;
      int copies = random.nextInt(1, 8);
      folded.add(join(row.values(), weight, copies));
      apart.addAll(Collections.nCopies(copies, join(row.values(), weight, 1)));
    }
    Collections.shuffle(apart, random);

    byte[] request = Calls.packing(width, true, random.nextBoolean());
    assertArrayEquals(Calls.pack(0, folded, request), Calls.pack(0, apart, request));
  }

  @Property
  void rowsWithoutWeightsPackLikeRowsOfWeightOne(Random random) {
    Example example = new Example(random);
    int width = example.metric.width();
    List<double[]> bare = example.rows().stream().map(Row::values).toList();
    List<Row> counted = Naive.fold(bare.stream().map(values -> new Row(values, 1, 1)).toList());

    assertArrayEquals(
        Calls.pack(0, width, counted), Calls.pack(0, bare, Calls.packing(width, false, false)));
  }

  @Test
  void rowsWhoseHashesCollideStayApart() {
    // About ten pairs of this many rows share their 32 bits of hash.
    int count = 300_000;
    List<double[]> rows = new ArrayList<>();
    IntStream.range(0, 2 * count).forEach(row -> rows.add(new double[] {row % count}));

    Block block = Block.read(Calls.pack(0, rows, Calls.packing(1, false, false)));
    assertEquals(count, block.rows());
    assertEquals(count, Arrays.stream(block.column(2)).filter(copies -> copies == 2).count());
  }

  @Test
  void foldsBothZerosAndEveryKindOfMissingValue() {
    List<List<Double>> rows =
        List.of(Arrays.asList(0.0, null), List.of(-0.0, NaN), List.of(0.0, -POSITIVE_INFINITY));
    byte[] block =
        new Functions.Pack()
            .call(
                0,
                Calls.seq(rows.stream().map(Calls::seq).toList()),
                Calls.packing(2, false, false));

    assertEquals(Map.of(List.of(0.0, NaN), List.of(3.0, 3.0)), byValues(Calls.unpack(block)));
  }

  @Test
  void countsWhatItLeavesOut() {
    List<double[]> rows =
        List.of(
            new double[] {1, 2, 0.5, 2},
            new double[] {NaN, 2, 1, 3},
            new double[] {NaN, POSITIVE_INFINITY, 1, 1},
            new double[] {NaN, 5, -1, 10},
            new double[] {4, 5, NaN, 20},
            new double[] {4, 5, POSITIVE_INFINITY, 40});
    byte[] block = Calls.pack(0, rows, Calls.packing(2, true, true));

    assertEquals(Map.of(List.of(1.0, 2.0), List.of(1.0, 2.0)), byValues(Calls.unpack(block)));
    Block.Gaps gaps = Block.read(block).gaps();
    assertEquals(4, gaps.skippedRows());
    assertEquals(70, gaps.badWeights());
    assertArrayEquals(new double[] {4, 1}, gaps.missing());
  }

  /** Each row's weight and copies. It fails on a row that is there twice. */
  private static Map<List<Double>, List<Double>> byValues(List<Row> rows) {
    return rows.stream()
        .collect(
            Collectors.toMap(
                row -> Naive.key(row.values()), row -> List.of(row.weight(), row.copies())));
  }

  private static double[] join(double[] values, double weight, double copies) {
    double[] row = Arrays.copyOf(values, values.length + 2);
    row[values.length] = weight;
    row[values.length + 1] = copies;
    return row;
  }
}
