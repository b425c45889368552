package sparkwright.kernel.centroids;

import java.util.List;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;

/** Centres laid out as tiles, so that one point is compared with all of them in SIMD loops. */
final class CentreTable {
  private final Loops loops;
  private final Metric metric;
  private final List<Tile> tiles;
  private final double[] tileCosts = new double[Tile.CAPACITY];
  private final double[] costs;

  CentreTable(Loops loops, Metric metric, double[] centres) {
    this.loops = loops;
    this.metric = metric;
    tiles = Tile.split(centres, metric.width());
    costs = new double[centres.length / metric.width()];
  }

  /** The cost from the point at {@code points[start]} to each centre, valid until the next call. */
  double[] costs(double[] points, int start) {
    int first = 0;
    for (Tile tile : tiles) {
      loops.costs(tile, metric, points, start, tileCosts);
      System.arraycopy(tileCosts, 0, costs, first, tile.rows);
      first += tile.rows;
    }
    return costs;
  }

  /** The lowest index wins a tie. */
  Match nearest(double[] point) {
    costs(point, 0);
    int nearest = 0;
    for (int centre = 1; centre < costs.length; centre++) {
      if (costs[centre] < costs[nearest]) {
        nearest = centre;
      }
    }
    return new Match(nearest, costs[nearest]);
  }
}
