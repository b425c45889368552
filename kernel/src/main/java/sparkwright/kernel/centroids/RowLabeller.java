package sparkwright.kernel.centroids;

import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.RacingLoops;

/** Labels raw rows one at a time, for plans that must keep each input row. */
public final class RowLabeller {
  private final Space space;
  private final CentreTable centres;

  public RowLabeller(Space space, double[] values) {
    this.space = space;
    // The rows to come are many, so only a few centres make plain loops the faster ones.
    boolean few = values.length < 4 * Loops.WIDEST.lanes() * space.metric().width();
    centres = new CentreTable(few ? Loops.PLAIN : new RacingLoops(), space.metric(), values);
  }

  /** Overwrites the row. */
  public Match label(double[] raw) {
    return centres.nearest(space.scaled(raw));
  }
}
