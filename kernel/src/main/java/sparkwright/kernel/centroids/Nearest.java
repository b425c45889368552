package sparkwright.kernel.centroids;

import java.util.Arrays;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;

/** The nearest centre so far of each row of a tile. The lowest index wins a tie. */
public final class Nearest {
  /** Each row's cost to that centre. */
  final double[] costs = new double[Tile.CAPACITY];

  /** Each row's cost to the centre that it was last compared with. */
  private final double[] latest = new double[Tile.CAPACITY];

  /** Doubles, so that they blend in the same vector lanes as the costs. */
  private final double[] labels = new double[Tile.CAPACITY];

  private final Loops loops;
  private final Metric metric;
  private long distances;

  public Nearest(Loops loops, Metric metric) {
    this.loops = loops;
    this.metric = metric;
  }

  int label(int row) {
    return (int) labels[row];
  }

  long distances() {
    return distances;
  }

  /** Takes a row's centre from a search of another kind. */
  public void set(int row, int label, double cost) {
    labels[row] = label;
    costs[row] = cost;
  }

  void reset() {
    Arrays.fill(costs, Double.POSITIVE_INFINITY);
    Arrays.fill(labels, 0);
  }

  /** Tries a centre whose index is above all that were tried since the reset. */
  void compare(Tile tile, double[] centres, int centre) {
    measure(tile, centres, centre);
    loops.keepLower(tile.rows, latest, centre, costs, labels);
  }

  /** Tries a centre of any index. */
  void compareOutOfOrder(Tile tile, double[] centres, int centre) {
    measure(tile, centres, centre);
    for (int row = 0; row < tile.rows; row++) {
      if (latest[row] < costs[row] || latest[row] == costs[row] && centre < labels[row]) {
        costs[row] = latest[row];
        labels[row] = centre;
      }
    }
  }

  private void measure(Tile tile, double[] centres, int centre) {
    loops.costs(tile, metric, centres, centre * metric.width(), latest);
    distances += tile.rows;
  }
}
