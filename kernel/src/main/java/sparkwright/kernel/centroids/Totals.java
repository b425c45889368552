package sparkwright.kernel.centroids;

import java.util.Arrays;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Results;

/** What an assignment of rows to centres adds up to, cluster by cluster. */
public final class Totals {
  final double[] weights;
  final double[] sums;
  final Tally tally = new Tally();

  private final double[] sizes;
  private final double[] costs;
  private final FarRows farthest;
  private final int[] labels = new int[Tile.CAPACITY];
  private double distances;

  public Totals(int clusters, int numbers, int farRows) {
    sizes = new double[clusters];
    weights = new double[clusters];
    costs = new double[clusters];
    sums = new double[clusters * numbers];
    farthest = new FarRows(farRows);
  }

  /** Adds the totals of other rows. */
  public void add(Results.Totals more) {
    distances += more.distances();
    addTo(sizes, more.sizes());
    addTo(weights, more.weights());
    addTo(costs, more.costs());
    addTo(sums, more.sums());
    tally.add(more.tally());
    farthest.add(more.farthest());
  }

  private static void addTo(double[] target, double[] more) {
    for (int index = 0; index < target.length; index++) {
      target[index] += more[index];
    }
  }

  public Results.Totals toResult() {
    return new Results.Totals(
        distances, sizes, weights, costs, sums, tally.toResult(), farthest.toResult());
  }

  double cost() {
    return Arrays.stream(costs).sum();
  }

  public Totals countDistances(long more) {
    distances += more;
    return this;
  }

  /** Adds a tile whose rows {@code nearest} has just assigned. */
  public void add(Tile tile, Nearest nearest, Metric metric, double[] centres) {
    for (int row = 0; row < tile.rows; row++) {
      int cluster = nearest.label(row);
      double weight = tile.weights[row];
      double cost = nearest.costs[row];
      labels[row] = cluster;
      sizes[cluster] += tile.copies[row];
      weights[cluster] += weight;
      costs[cluster] += weight * cost;
      if (farthest.wants(cost, weight)) {
        farthest.add(cost, weight, tile.row(row));
      }
    }
    addSums(tile, metric.numbers());
    for (int column = 0; metric.talliesNumbers() && column < metric.numbers(); column++) {
      tallyOffsets(tile, column, centres);
    }
    for (int column = metric.numbers(); column < metric.width(); column++) {
      tallyCodes(tile, column);
    }
  }

  /** Four columns at a time, which share the loads of a row's label and weight. */
  private void addSums(Tile tile, int numbers) {
    int column = 0;
    for (; column + 4 <= numbers; column += 4) {
      double[] first = tile.columns[column];
      double[] second = tile.columns[column + 1];
      double[] third = tile.columns[column + 2];
      double[] fourth = tile.columns[column + 3];
      for (int row = 0; row < tile.rows; row++) {
        int cell = labels[row] * numbers + column;
        double weight = tile.weights[row];
        sums[cell] += weight * first[row];
        sums[cell + 1] += weight * second[row];
        sums[cell + 2] += weight * third[row];
        sums[cell + 3] += weight * fourth[row];
      }
    }
    for (; column < numbers; column++) {
      double[] values = tile.columns[column];
      for (int row = 0; row < tile.rows; row++) {
        sums[labels[row] * numbers + column] += tile.weights[row] * values[row];
      }
    }
  }

  private void tallyOffsets(Tile tile, int column, double[] centres) {
    double[] values = tile.columns[column];
    for (int row = 0; row < tile.rows; row++) {
      int cell = labels[row] * tile.columns.length + column;
      long key = Tally.key(cell, Tally.offsetBin(values[row] - centres[cell]));
      tally.add(key, tile.weights[row], tile.weights[row] * values[row]);
    }
  }

  private void tallyCodes(Tile tile, int column) {
    double[] codes = tile.columns[column];
    for (int row = 0; row < tile.rows; row++) {
      int cell = labels[row] * tile.columns.length + column;
      tally.add(Tally.key(cell, (int) codes[row]), tile.weights[row], 0);
    }
  }
}
