package sparkwright.kernel.centroids;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Results;

/**
 * Walks rows in order. One that lies outside every canopy so far starts a new one, and any other
 * adds its copies to the first canopy that holds it. Rows that would pass the limit are left out.
 */
public final class CanopyWalk {
  private final Loops loops;
  private final Metric metric;
  private final double radius;
  private final List<double[]> centres = new ArrayList<>();
  private final double[] sizes;
  private final double[] costs = new double[Tile.CAPACITY];
  private final int[] uncovered = new int[Tile.CAPACITY];

  public CanopyWalk(Loops loops, Metric metric, double radius, int limit) {
    this.loops = loops;
    this.metric = metric;
    this.radius = radius;
    sizes = new double[limit];
  }

  /** Walks a tile, and uses it up. */
  public void add(Tile tile) {
    int left = markAllUncovered(tile);
    for (int canopy = 0; left > 0 && canopy < sizes.length; canopy++) {
      if (canopy == centres.size()) {
        centres.add(tile.row(uncovered[0]));
      }
      left = cover(tile, canopy, left);
      // Most rows are covered early, and the few that are left should not pay for them.
      if (left <= tile.rows / 2) {
        tile.keep(uncovered, left);
        markAllUncovered(tile);
      }
    }
  }

  /** Walks the canopies of another walk, as rows with their sizes for copies. */
  public void add(Results.Canopies found) {
    List<Tile> tiles = Tile.split(found.centres(), metric.width());
    double[] copies = found.sizes();
    for (int index = 0; index < tiles.size(); index++) {
      Tile tile = tiles.get(index);
      System.arraycopy(copies, index * Tile.CAPACITY, tile.copies, 0, tile.rows);
      add(tile);
    }
  }

  public Results.Canopies toResult() {
    return new Results.Canopies(
        Tile.join(centres, metric.width()), Arrays.copyOf(sizes, centres.size()));
  }

  private int markAllUncovered(Tile tile) {
    for (int row = 0; row < tile.rows; row++) {
      uncovered[row] = row;
    }
    return tile.rows;
  }

  private int cover(Tile tile, int canopy, int candidates) {
    loops.costs(tile, metric, centres.get(canopy), 0, costs);
    int left = 0;
    for (int index = 0; index < candidates; index++) {
      int row = uncovered[index];
      if (costs[row] <= radius) {
        sizes[canopy] += tile.copies[row];
      } else {
        uncovered[left++] = row;
      }
    }
    return left;
  }
}
