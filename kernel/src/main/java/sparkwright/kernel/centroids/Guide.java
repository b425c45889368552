package sparkwright.kernel.centroids;

import sparkwright.kernel.loops.Tile;

/**
 * A tree that guesses a row's centre from a few of its values. A place in it is a node's index or,
 * if it is negative, {@code ~centre}.
 *
 * @param children for each node, the place below its threshold, and then the place above
 * @param clearances for each centre, a cost under which a row is surely nearest to it; none if the
 *     pass is to have no guide
 */
public record Guide(
    int root, int[] columns, double[] thresholds, int[] children, double[] clearances) {
  boolean exists() {
    return clearances.length > 0;
  }

  /** The rows go down a level at a time, so that the processor need not wait for each step. */
  void guess(Tile tile, int[] labels) {
    int[] walking = new int[tile.rows];
    for (int row = 0; row < tile.rows; row++) {
      walking[row] = row;
      labels[row] = root;
    }
    for (int count = root < 0 ? 0 : tile.rows; count > 0; ) {
      count = stepDown(tile.columns, walking, count, labels);
    }
    for (int row = 0; row < tile.rows; row++) {
      labels[row] = ~labels[row];
    }
  }

  /** Keeps the rows that have not reached a centre at the front, and counts them. */
  private int stepDown(double[][] values, int[] walking, int count, int[] places) {
    int kept = 0;
    for (int index = 0; index < count; index++) {
      int row = walking[index];
      int node = places[row];
      // Signs take the place of branches, which would be as hard to predict as the data.
      double under = thresholds[node] - values[columns[node]][row];
      int place = children[2 * node + (int) (Double.doubleToRawLongBits(under) >>> 63)];
      places[row] = place;
      walking[kept] = row;
      kept += ~place >>> 31;
    }
    return kept;
  }
}
