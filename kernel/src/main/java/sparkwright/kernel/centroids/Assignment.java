package sparkwright.kernel.centroids;

import java.util.BitSet;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;

/** One pass over a block: each row goes to its nearest centre, and the clusters are added up. */
public final class Assignment {
  private final Block block;
  private final Space space;
  private final Metric metric;
  private final double[] centres;
  private final int clusters;
  private final Nearest nearest;
  private final Totals totals;

  public Assignment(Block block, Space space, double[] centres, int farRows) {
    this.block = block;
    this.space = space;
    this.centres = centres;
    metric = space.metric();
    clusters = centres.length / metric.width();
    nearest = new Nearest(block.loops(), metric);
    totals = new Totals(clusters, metric.numbers(), farRows);
  }

  /** Compares every row with every centre. */
  public Totals exhaustive() {
    CentreSearch search = new CentreSearch(block.loops(), metric, centres);
    block.forEachTile(
        space, (tile, first) -> totals.add(tile, search.search(tile), metric, centres));
    return totals.countDistances(search.distances());
  }

  /** Gives the same labels for a block that {@link CanopyGrouping} has grouped, with less work. */
  public Totals pruned(double[] canopies, double radius) {
    CentreTable table = new CentreTable(block.loops(), metric, centres);
    double[][] canopyCosts = new double[canopies.length / metric.width()][];
    BitSet[] centresWithin = new BitSet[canopyCosts.length];
    for (int canopy = 0; canopy < canopyCosts.length; canopy++) {
      canopyCosts[canopy] = table.costs(canopies, canopy * metric.width()).clone();
      centresWithin[canopy] = CentreTable.within(canopyCosts[canopy], radius);
    }

    Tile tile = new Tile(block.width());
    int first = 0;
    for (Block.Segment segment : block.segments()) {
      BitSet candidates = new BitSet();
      for (double canopy : segment.memberships()) {
        candidates.or(centresWithin[(int) canopy]);
      }
      int end = first + segment.rows();
      for (; first < end; first += tile.rows) {
        block.load(tile, first, end, space);
        searchSegment(tile, candidates, canopyCosts[segment.canopy()], segment.widestLength());
        totals.add(tile, nearest, metric, centres);
      }
    }
    return totals.countDistances(nearest.distances() + (long) canopyCosts.length * clusters);
  }

  private void searchSegment(
      Tile tile, BitSet candidates, double[] canopyCosts, double widestLength) {
    nearest.reset();
    candidates.stream().forEach(centre -> nearest.compare(tile, centres, centre));
    // A centre farther from the canopy than this is farther from each row than its best. With no
    // candidate the reach is infinite, and every centre is tried.
    double worst = 0;
    for (int row = 0; row < tile.rows; row++) {
      worst = Math.max(worst, nearest.costs[row]);
    }
    double reach = metric.costOfBoth(widestLength, metric.length(worst));
    for (int centre = 0; centre < clusters; centre++) {
      if (canopyCosts[centre] <= reach && !candidates.get(centre)) {
        nearest.compareOutOfOrder(tile, centres, centre);
      }
    }
  }
}
