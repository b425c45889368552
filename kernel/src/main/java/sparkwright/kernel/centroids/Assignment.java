package sparkwright.kernel.centroids;

import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Metric;

/** One pass over a block: each row goes to its nearest centre, and the clusters are added up. */
public final class Assignment {
  private Assignment() {}

  /** A guide spares distances, and changes no label. */
  public static Totals run(Block block, Space space, double[] centres, int farRows, Guide guide) {
    Metric metric = space.metric();
    Totals totals = new Totals(centres.length / metric.width(), metric.numbers(), farRows);
    CentreSearch search = new CentreSearch(block.loops(), metric, centres).guidedBy(guide);
    block.forEachTile(
        space, (tile, first) -> totals.add(tile, search.search(tile), metric, centres));
    return totals.countDistances(search.distances());
  }
}
