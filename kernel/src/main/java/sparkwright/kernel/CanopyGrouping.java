package sparkwright.kernel;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Works out canopy membership, and reorders a block by each row's nearest canopy. In hash order
 * every tile would span most canopies, and nothing could be skipped.
 */
final class CanopyGrouping {
  private final Block block;
  private final Metric metric;
  private final double[] canopies;
  private final double radius;

  private final Nearest nearest;
  private final int[] homes;
  private final int[] sizes;
  private final double[] widestCosts;
  private final BitSet[] memberships;

  /** For each canopy, the rows of the current tile that lie within it. */
  private final long[][] inside;

  private CanopyGrouping(Block block, Metric metric, double[] canopies, double radius) {
    this.block = block;
    this.metric = metric;
    this.canopies = canopies;
    this.radius = radius;
    int count = canopies.length / metric.width();
    nearest = new Nearest(block.loops(), metric);
    homes = new int[block.rows()];
    sizes = new int[count];
    widestCosts = new double[count];
    memberships = new BitSet[count];
    Arrays.setAll(memberships, canopy -> new BitSet());
    inside = new long[count][Tile.CAPACITY / Long.SIZE];
  }

  static byte[] group(Block block, Space space, double[] canopies, double radius) {
    CanopyGrouping grouping = new CanopyGrouping(block, space.metric(), canopies, radius);
    block.forEachTile(space, grouping::place);
    return Block.write(
        block.id(), block.rows(), block.gaps(), grouping.segments(), grouping.reorderedColumns());
  }

  private void place(Tile tile, int first) {
    nearest.reset();
    for (int canopy = 0; canopy < sizes.length; canopy++) {
      nearest.compare(tile, canopies, canopy);
      markInside(tile.rows, inside[canopy]);
    }
    for (int row = 0; row < tile.rows; row++) {
      int home = nearest.label(row);
      homes[first + row] = home;
      sizes[home]++;
      widestCosts[home] = Math.max(widestCosts[home], nearest.costs[row]);
      // A row outside every canopy still belongs to its nearest.
      memberships[home].set(home);
    }
    for (int canopy = 0; canopy < sizes.length; canopy++) {
      for (int word = 0; word < inside[canopy].length; word++) {
        for (long bits = inside[canopy][word]; bits != 0; bits &= bits - 1) {
          int row = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
          memberships[nearest.label(row)].set(canopy);
        }
      }
    }
  }

  private void markInside(int rows, long[] bits) {
    Arrays.fill(bits, 0);
    double[] costs = nearest.latest;
    for (int row = 0; row < rows; row++) {
      if (costs[row] <= radius) {
        bits[row / Long.SIZE] |= 1L << row;
      }
    }
  }

  private List<Block.Segment> segments() {
    List<Block.Segment> segments = new ArrayList<>();
    for (int canopy = 0; canopy < sizes.length; canopy++) {
      if (sizes[canopy] > 0) {
        double[] members = memberships[canopy].stream().asDoubleStream().toArray();
        double reach = metric.length(widestCosts[canopy]);
        segments.add(new Block.Segment(canopy, sizes[canopy], reach, members));
      }
    }
    return segments;
  }

  private List<double[]> reorderedColumns() {
    int[] next = new int[sizes.length];
    for (int canopy = 1; canopy < sizes.length; canopy++) {
      next[canopy] = next[canopy - 1] + sizes[canopy - 1];
    }
    int[] places = new int[homes.length];
    Arrays.setAll(places, row -> next[homes[row]]++);

    List<double[]> columns = new ArrayList<>();
    for (int column = 0; column < block.storedColumns(); column++) {
      double[] values = block.column(column);
      double[] reordered = new double[values.length];
      for (int row = 0; row < values.length; row++) {
        reordered[places[row]] = values[row];
      }
      columns.add(reordered);
    }
    return columns;
  }
}
