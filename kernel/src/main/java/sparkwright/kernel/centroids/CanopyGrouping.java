package sparkwright.kernel.centroids;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;

/**
 * Works out canopy membership, and reorders a block by each row's nearest canopy. In hash order
 * every tile would span most canopies, and nothing could be skipped.
 */
public final class CanopyGrouping {
  private final Block block;
  private final Space space;
  private final Metric metric;
  private final double[] canopies;
  private final double radius;

  private final Loops loops;
  private final CentreTable table;
  private final Tile tile;
  private final double[] costs = new double[Tile.CAPACITY];
  private final int[] homes;
  private final int[] sizes;
  private final double[] widestCosts;

  private CanopyGrouping(Block block, Space space, double[] canopies, double radius) {
    this.block = block;
    this.space = space;
    this.canopies = canopies;
    this.radius = radius;
    metric = space.metric();
    loops = block.loops();
    table = new CentreTable(loops, metric, canopies);
    tile = new Tile(block.width());
    homes = new int[block.rows()];
    sizes = new int[canopies.length / metric.width()];
    widestCosts = new double[sizes.length];
  }

  public static Block group(Block block, Space space, double[] canopies, double radius) {
    CanopyGrouping grouping = new CanopyGrouping(block, space, canopies, radius);
    grouping.findHomes();
    DoubleBuffer values = DoubleBuffer.wrap(grouping.reorderedValues());
    return block.reordered(values, grouping.segments(block.reordered(values, List.of())));
  }

  private void findHomes() {
    CentreSearch search = new CentreSearch(loops, metric, canopies);
    block.forEachTile(
        space,
        (rows, first) -> {
          Nearest nearest = search.search(rows);
          for (int row = 0; row < rows.rows; row++) {
            int home = nearest.label(row);
            homes[first + row] = home;
            sizes[home]++;
            widestCosts[home] = Math.max(widestCosts[home], nearest.costs[row]);
          }
        });
  }

  private double[] reorderedValues() {
    int[] next = new int[sizes.length];
    for (int canopy = 1; canopy < sizes.length; canopy++) {
      next[canopy] = next[canopy - 1] + sizes[canopy - 1];
    }
    int[] places = new int[homes.length];
    Arrays.setAll(places, row -> next[homes[row]]++);

    DoubleBuffer values = block.values();
    double[] reordered = new double[values.limit()];
    for (int start = 0; start < reordered.length; start += places.length) {
      for (int row = 0; row < places.length; row++) {
        reordered[start + places[row]] = values.get(start + row);
      }
    }
    return reordered;
  }

  private List<Block.Segment> segments(Block reordered) {
    List<Block.Segment> segments = new ArrayList<>();
    int first = 0;
    for (int home = 0; home < sizes.length; first += sizes[home++]) {
      if (sizes[home] > 0) {
        double[] members = memberships(reordered, home, first).stream().asDoubleStream().toArray();
        double widest = metric.length(widestCosts[home]);
        segments.add(new Block.Segment(home, sizes[home], widest, members));
      }
    }
    return segments;
  }

  /** The canopies that hold one of a segment's rows. Only those near its own are measured. */
  private BitSet memberships(Block reordered, int home, int first) {
    double reach = metric.costOfBoth(metric.length(widestCosts[home]), metric.length(radius));
    BitSet unseen = CentreTable.within(table.costs(canopies, home * metric.width()), reach);
    unseen.clear(home);
    // A row outside every canopy still belongs to its nearest.
    BitSet members = new BitSet();
    members.set(home);
    int end = first + sizes[home];
    for (int next = first; next < end && !unseen.isEmpty(); next += tile.rows) {
      reordered.load(tile, next, end, space);
      unseen.stream().filter(this::holdsARow).forEach(members::set);
      unseen.andNot(members);
    }
    return members;
  }

  private boolean holdsARow(int canopy) {
    loops.costs(tile, metric, canopies, canopy * metric.width(), costs);
    return Arrays.stream(costs, 0, tile.rows).anyMatch(cost -> cost <= radius);
  }
}
