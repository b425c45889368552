package sparkwright.kernel.centroids;

import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.RacingLoops;
import sparkwright.kernel.loops.Tile;

/** Labels raw rows one at a time, for plans that must keep each input row. */
public final class RowLabeller {
  private final Space space;
  private final CentreTable centres;
  private final Tile single;

  public RowLabeller(Space space, double[] values) {
    this.space = space;
    // The rows to come are many, so only a few centres make plain loops the faster ones.
    boolean few = values.length < 4 * Loops.WIDEST.lanes() * space.metric().width();
    centres = new CentreTable(few ? Loops.PLAIN : new RacingLoops(), space.metric(), values);
    single = new Tile(space.metric().width());
    single.rows = 1;
  }

  public Match label(double[] raw) {
    for (int column = 0; column < raw.length; column++) {
      single.columns[column][0] = raw[column];
      space.fill(single, column);
    }
    space.scale(single);
    return centres.nearest(single.row(0));
  }
}
