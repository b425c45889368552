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

  public Nearest(Loops loops, Metric metric) {
    this.loops = loops;
    this.metric = metric;
  }

  int label(int row) {
    return (int) labels[row];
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
    loops.costs(tile, metric, centres, centre * metric.width(), latest);
    loops.keepLower(tile.rows, latest, centre, costs, labels);
  }
}
