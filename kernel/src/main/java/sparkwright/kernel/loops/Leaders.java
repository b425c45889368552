package sparkwright.kernel.loops;

import java.util.Arrays;

/** For each row of a panel: the two least costs that it was offered, and the label of the least. */
public final class Leaders {
  public final float[] least = new float[PanelLoops.PANEL];
  public final float[] second = new float[PanelLoops.PANEL];

  /** Floats, so that they blend in the same vector lanes as the costs. */
  public final float[] labels = new float[PanelLoops.PANEL];

  public void reset() {
    Arrays.fill(least, Float.POSITIVE_INFINITY);
    Arrays.fill(second, Float.POSITIVE_INFINITY);
    Arrays.fill(labels, 0);
  }
}
