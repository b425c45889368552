package sparkwright.kernel.blocks;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Results;
import sparkwright.kernel.wire.Wire;

class ProfileTest {
  @Property
  void mergedProfilesDescribeAllTheRows(Random random) {
    Example example = new Example(random);
    List<List<Row>> blocks =
        new ArrayList<>(List.of(example.rows(), example.rows(1), example.rows()));
    blocks.add(random.nextInt(4), List.of());
    Results.Profile profile = describe(example.metric.width(), blocks);

    List<Row> rows = blocks.stream().flatMap(block -> Naive.fold(block).stream()).toList();
    assertEquals(
        new Results.Counts(copies(rows), rows.size(), 0, 0, weight(rows)), profile.counts());
    for (int column = 0; column < example.metric.width(); column++) {
      checkColumn(rows, column, profile);
    }
  }

  @Test
  void keepsASmallSpreadAroundALargeMean() {
    Results.Profile profile =
        describe(1, List.of(column(1e9, 1e9 + 1), column(1e9 + 2, 1e9 + 3)));
    assertEquals(1e9 + 1.5, profile.means()[0]);
    assertEquals(5, profile.squaredDeviations()[0]);
  }

  @Test
  void givesAConstantColumnNoSpread() {
    Results.Profile profile =
        describe(1, List.of(column(0.1, 0.1, 0.1), List.of(), column(0.1)));
    assertEquals(0.1, profile.means()[0]);
    assertEquals(0, profile.squaredDeviations()[0]);
  }

  private static void checkColumn(List<Row> rows, int column, Results.Profile profile) {
    List<Row> present = rows.stream().filter(row -> !Double.isNaN(row.values()[column])).toList();
    double total = present.stream().mapToDouble(row -> row.weight() * row.values()[column]).sum();
    double mean = weight(present) > 0 ? total / weight(present) : 0;
    double squares =
        present.stream()
            .mapToDouble(row -> row.weight() * Math.pow(row.values()[column] - mean, 2))
            .sum();
    DoubleSummaryStatistics range =
        present.stream().mapToDouble(row -> row.values()[column]).summaryStatistics();

    assertEquals(copies(rows) - copies(present), profile.missing()[column]);
    assertEquals(weight(present), profile.presentWeights()[column]);
    assertEquals(mean, profile.means()[column], 1e-12);
    assertEquals(squares, profile.squaredDeviations()[column], 1e-12 * (1 + squares));
    assertEquals(range.getMin(), profile.minima()[column]);
    assertEquals(range.getMax(), profile.maxima()[column]);
  }

  private static Results.Profile describe(int width, List<List<Row>> blocks) {
    List<byte[]> parts =
        blocks.stream()
            .map(rows -> Wire.write(new Profile(Block.read(Calls.pack(0, width, rows))).toResult()))
            .toList();
    byte[] request = Wire.write(new Requests.MergeProfiles());
    byte[] merged = new Functions.Merge().call(Calls.parts(parts), request);
    return Wire.read(merged, Results.Profile.class);
  }

  private static List<Row> column(double... values) {
    return DoubleStream.of(values).mapToObj(value -> new Row(new double[] {value}, 1, 1)).toList();
  }

  private static double copies(List<Row> rows) {
    return rows.stream().mapToDouble(Row::copies).sum();
  }

  private static double weight(List<Row> rows) {
    return rows.stream().mapToDouble(Row::weight).sum();
  }
}
