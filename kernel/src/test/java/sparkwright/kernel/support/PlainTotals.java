package sparkwright.kernel.support;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.wire.Results;
import sparkwright.kernel.wire.Wire;

/** Totals in a form that tests can compare, either read from a result or added up row by row. */
public record PlainTotals(
    double distances,
    double[] sizes,
    double[] weights,
    double[] costs,
    double[] sums,
    double[] tallyKeys,
    double[] tallyWeights,
    double[] tallySums,
    double[] farCosts,
    double[] farWeights,
    double[] farValues) {

  public static PlainTotals read(byte[] result) {
    Results.Totals totals = Wire.read(result, Results.Totals.class);
    return new PlainTotals(
        totals.distances(),
        totals.sizes(),
        totals.weights(),
        totals.costs(),
        totals.sums(),
        totals.tally().keys(),
        totals.tally().weights(),
        totals.tally().sums(),
        totals.farthest().costs(),
        totals.farthest().weights(),
        totals.farthest().values());
  }

  /** Of scaled rows. */
  public static PlainTotals of(Metric metric, List<Row> rows, double[][] centres, int farRows) {
    double[] sizes = new double[centres.length];
    double[] weights = new double[centres.length];
    double[] costs = new double[centres.length];
    double[][] sums = new double[centres.length][metric.numbers()];
    SortedMap<Double, double[]> tally = new TreeMap<>();
    for (Row row : rows) {
      int cluster = Naive.nearest(metric, row.values(), centres);
      sizes[cluster] += row.copies();
      weights[cluster] += row.weight();
      costs[cluster] += row.weight() * Naive.cost(metric, row.values(), centres[cluster]);
      for (int column = 0; column < metric.width(); column++) {
        double value = row.values()[column];
        double cell = (cluster * metric.width() + column) * 0x1p21;
        if (column >= metric.numbers()) {
          count(tally, cell + value, row.weight(), 0);
          continue;
        }
        sums[cluster][column] += row.weight() * value;
        if (metric.talliesNumbers()) {
          int bin = Naive.offsetBin(value - centres[cluster][column]);
          count(tally, cell + bin, row.weight(), row.weight() * value);
        }
      }
    }
    List<Row> far = farthest(metric, rows, centres, farRows);
    return new PlainTotals(
        rows.size() * centres.length,
        sizes,
        weights,
        costs,
        Calls.flat(sums),
        tally.keySet().stream().mapToDouble(key -> key).toArray(),
        tally.values().stream().mapToDouble(entry -> entry[0]).toArray(),
        tally.values().stream().mapToDouble(entry -> entry[1]).toArray(),
        far.stream().mapToDouble(row -> Naive.leastCost(metric, row.values(), centres)).toArray(),
        far.stream().mapToDouble(Row::weight).toArray(),
        far.stream().flatMapToDouble(row -> DoubleStream.of(row.values())).toArray());
  }

  /** Compares all but the number of distances. */
  public void assertMatchedBy(PlainTotals actual) {
    assertArrayEquals(sizes, actual.sizes, "sizes");
    assertArrayEquals(weights, actual.weights, "weights");
    assertClose(costs, actual.costs, "costs");
    assertClose(sums, actual.sums, "sums");
    assertArrayEquals(tallyKeys, actual.tallyKeys, "tally keys");
    assertArrayEquals(tallyWeights, actual.tallyWeights, "tally weights");
    assertClose(tallySums, actual.tallySums, "tally sums");
    assertClose(farCosts, actual.farCosts, "costs of far rows");
    assertArrayEquals(farWeights, actual.farWeights, "weights of far rows");
    assertArrayEquals(farValues, actual.farValues, "far rows");
  }

  public static void assertClose(double[] expected, double[] actual, String what) {
    double largest = DoubleStream.of(expected).map(Math::abs).max().orElse(0);
    assertArrayEquals(expected, actual, 1e-11 * (1 + largest), what);
  }

  private static void count(
      SortedMap<Double, double[]> tally, double key, double weight, double sum) {
    double[] entry = tally.computeIfAbsent(key, absent -> new double[2]);
    entry[0] += weight;
    entry[1] += sum;
  }

  private static List<Row> farthest(Metric metric, List<Row> rows, double[][] centres, int count) {
    record Costed(Row row, double cost) {}
    return rows.stream()
        .map(row -> new Costed(row, Naive.leastCost(metric, row.values(), centres)))
        .filter(costed -> costed.cost > 0 && costed.row.weight() > 0)
        .sorted(Comparator.comparingDouble(Costed::cost).reversed())
        .limit(count)
        .map(Costed::row)
        .toList();
  }
}
