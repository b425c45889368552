package sparkwright.kernel.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Metric;

/** The kernel's arithmetic, one row at a time, as the source of expected values. */
public final class Naive {
  private Naive() {}

  /** A row with all its copies, and the weight of them all. */
  public record Row(double[] values, double weight, double copies) {}

  public static double cost(Metric metric, double[] row, double[] centre) {
    double cost = 0;
    for (int column = 0; column < row.length; column++) {
      double gap = Math.abs(row[column] - centre[column]);
      if (column >= metric.numbers()) {
        cost += gap == 0 ? 0 : metric.mismatchCosts()[column - metric.numbers()];
      } else {
        cost += metric.exponent() == 2 ? gap * gap : Math.pow(gap, metric.exponent());
      }
    }
    return cost;
  }

  public static int nearest(Metric metric, double[] row, double[][] centres) {
    int best = 0;
    for (int centre = 1; centre < centres.length; centre++) {
      if (cost(metric, row, centres[centre]) < cost(metric, row, centres[best])) {
        best = centre;
      }
    }
    return best;
  }

  public static double leastCost(Metric metric, double[] row, double[][] centres) {
    return cost(metric, row, centres[nearest(metric, row, centres)]);
  }

  public static double[] scale(Space space, double[] raw) {
    double[] row = new double[raw.length];
    double squaredNorm = 0;
    for (int column = 0; column < row.length; column++) {
      row[column] = Double.isFinite(raw[column]) ? raw[column] : space.fills()[column];
      if (column < space.offsets().length) {
        row[column] = (row[column] - space.offsets()[column]) * space.factors()[column];
        squaredNorm += row[column] * row[column];
      }
    }
    if (space.unitLength() && squaredNorm > 0) {
      for (int column = 0; column < space.offsets().length; column++) {
        row[column] /= Math.sqrt(squaredNorm);
      }
    }
    return row;
  }

  public static List<Row> scale(Space space, List<Row> rows) {
    return rows.stream()
        .map(row -> new Row(scale(space, row.values), row.weight, row.copies))
        .toList();
  }

  /** Joins equal rows, in the order of their first copies. */
  public static List<Row> fold(List<Row> rows) {
    Map<List<Double>, Row> folded = new LinkedHashMap<>();
    for (Row row : rows) {
      folded.merge(
          key(row.values),
          row,
          (a, b) -> new Row(a.values, a.weight + b.weight, a.copies + b.copies));
    }
    return new ArrayList<>(folded.values());
  }

  public static List<Double> key(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  /** Eight bins to each power of two, counted outwards from 2^14. */
  public static int offsetBin(double offset) {
    double size = Math.abs(offset);
    int exponent = Math.max(Math.getExponent(size), Double.MIN_EXPONENT);
    int step = 8 * (exponent - Double.MIN_EXPONENT) + (int) (8 * Math.scalb(size, -exponent));
    return (1 << 14) + (int) Math.signum(offset) * step;
  }
}
