package sparkwright.kernel.graphs;

import static sparkwright.kernel.loops.PanelLoops.PANEL;

import sparkwright.kernel.loops.PanelLoops;

/**
 * Rows in panels, each with a ball around it. No row is nearer to a point than its ball is.
 *
 * @param centres the balls' centres, in panels of their own
 */
public record Balls(float[][] panels, float[][] centres, double[] radii) {
  /** Widens a ball by more than rounding can narrow it. */
  private static final double SLACK = 1.002;

  /** Takes the rows in their order, which makes for tight balls if it is {@link #order}'s. */
  public static Balls of(float[] values, int width, PanelLoops loops) {
    float[][] panels = PanelLoops.panels(values, width, PANEL);
    float[] means = new float[panels.length * width];
    double[] radii = new double[panels.length];
    float[] mean = new float[width];
    float[] costs = new float[PANEL];
    for (int ball = 0; ball < panels.length; ball++) {
      int rows = Math.min(PANEL, values.length / width - ball * PANEL);
      for (int column = 0; column < width; column++) {
        double sum = 0;
        for (int row = 0; row < rows; row++) {
          sum += panels[ball][column * PANEL + row];
        }
        mean[column] = (float) (sum / rows);
      }
      System.arraycopy(mean, 0, means, ball * width, width);
      loops.rowCosts(mean, panels[ball], costs);
      for (int row = 0; row < rows; row++) {
        radii[ball] = Math.max(radii[ball], Math.sqrt(costs[row] + Float.MIN_NORMAL));
      }
    }
    return new Balls(panels, PanelLoops.panels(means, width, PANEL), radii);
  }

  /** An order in which each panel's rows lie close together, from halving them again and again. */
  public static int[] order(float[] values, int width) {
    Splitter splitter = new Splitter(values, width);
    halve(splitter, 0, splitter.order.length);
    return splitter.order;
  }

  private static void halve(Splitter splitter, int from, int to) {
    if (to - from > PANEL) {
      splitter.sort(from, to);
      int middle = from + (to - from + PANEL - 1) / PANEL / 2 * PANEL;
      halve(splitter, from, middle);
      halve(splitter, middle, to);
    }
  }

  /** Whether a ball may hold a row within {@code reach} of a point with this cost to its centre. */
  public boolean isWithin(int ball, float cost, double reach) {
    double length = (reach + radii[ball]) * SLACK;
    // Spelt so that a cost which has overflowed rules nothing out.
    return !(cost > length * length) || cost == Float.POSITIVE_INFINITY;
  }
}
