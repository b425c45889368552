package sparkwright.kernel.centroids;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Results;

/** The rows that cost most, costliest first. Of equal costs, the earlier row stays. */
final class FarRows {
  private record Row(double cost, double weight, double[] values) {}

  private final int limit;
  private final List<Row> rows = new ArrayList<>();
  private double threshold;

  FarRows(int limit) {
    this.limit = limit;
    threshold = limit == 0 ? Double.POSITIVE_INFINITY : 0;
  }

  boolean wants(double cost, double weight) {
    return cost > threshold && weight > 0;
  }

  void add(double cost, double weight, double[] values) {
    int place = rows.size();
    while (place > 0 && rows.get(place - 1).cost < cost) {
      place--;
    }
    rows.add(place, new Row(cost, weight, values));
    if (rows.size() > limit) {
      rows.remove(limit);
    }
    if (limit > 0 && rows.size() == limit) {
      threshold = rows.get(limit - 1).cost;
    }
  }

  Results.FarRows toResult() {
    int width = rows.isEmpty() ? 0 : rows.get(0).values.length;
    return new Results.FarRows(
        rows.stream().mapToDouble(Row::cost).toArray(),
        rows.stream().mapToDouble(Row::weight).toArray(),
        Tile.join(rows.stream().map(Row::values).toList(), width));
  }

  void add(Results.FarRows more) {
    double[] costs = more.costs();
    double[] weights = more.weights();
    double[] values = more.values();
    for (int row = 0; row < costs.length; row++) {
      int width = values.length / costs.length;
      add(costs[row], weights[row], Arrays.copyOfRange(values, row * width, (row + 1) * width));
    }
  }
}
