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
  private final double[] costs = new double[Tile.CAPACITY];

  CentreTable(Loops loops, Metric metric, double[] centres) {
    this.loops = loops;
    this.metric = metric;
    tiles = Tile.split(centres, metric.width());
  }

  /** The lowest index wins a tie. */
  Match nearest(double[] point) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    int first = 0;
    for (Tile tile : tiles) {
      loops.costs(tile, metric, point, 0, costs);
      for (int row = 0; row < tile.rows; row++) {
        if (costs[row] < least) {
          least = costs[row];
          nearest = first + row;
        }
      }
      first += tile.rows;
    }
    return new Match(nearest, least);
  }
}
