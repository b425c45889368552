package sparkwright.kernel.centroids;

import static sparkwright.kernel.loops.PanelLoops.PANEL;
import static sparkwright.kernel.loops.PanelLoops.STRIP;

import java.util.Arrays;
import sparkwright.kernel.loops.Leaders;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.PanelLoops;
import sparkwright.kernel.loops.Tile;

/**
 * Guesses each row's nearest centre in single precision, several times faster than doubles can, and
 * tells whether rounding could have misled a guess. It takes only squared distances.
 */
final class Screen {
  /** The most that rounding to a float changes a number, relatively. */
  private static final double ROUNDING = 0x1p-24;

  /** Lengths outside these have squares that a float cannot hold. */
  private static final double SHORTEST = 1e-18;

  private static final double LONGEST = 1e18;

  private final PanelLoops loops;
  private final Metric metric;
  private final int count;

  /** Taken from every point, so that a column far from zero keeps its digits. */
  private final double[] origin;

  private final double[] lengthsFromOrigin;
  private final float[][] numberStrips;
  private final float[][] codeStrips;
  private final float[] mismatchCosts;
  private final float[] numberPanel;
  private final float[] codePanel;
  private final float[] costs = new float[STRIP * PANEL];
  private final Leaders leaders = new Leaders();

  /** For each row of the last tile, what its second nearest centre seemed to cost. */
  private final float[] rivalCosts = new float[Tile.CAPACITY];

  Screen(PanelLoops loops, Metric metric, double[] centres) {
    this.loops = loops;
    this.metric = metric;
    int width = metric.width();
    int numbers = metric.numbers();
    count = centres.length / width;
    origin = Arrays.copyOf(Arrays.copyOf(centres, numbers), width);
    lengthsFromOrigin = new double[count];
    Arrays.setAll(lengthsFromOrigin, centre -> lengthFromOrigin(centres, centre * width));
    numberStrips = strips(centres, 0, numbers);
    codeStrips = strips(centres, numbers, width);
    mismatchCosts = new float[width - numbers];
    for (int column = 0; column < mismatchCosts.length; column++) {
      mismatchCosts[column] = (float) metric.mismatchCosts()[column];
    }
    numberPanel = new float[PANEL * numbers];
    codePanel = new float[PANEL * mismatchCosts.length];
  }

  /** Sets each row's label to the centre that seems nearest. */
  void guess(Tile tile, int[] labels) {
    for (int first = 0; first < tile.rows; first += PANEL) {
      fill(numberPanel, tile, first, 0);
      fill(codePanel, tile, first, metric.numbers());
      leaders.reset();
      for (int strip = 0; strip < numberStrips.length; strip++) {
        loops.stripCosts(numberStrips[strip], numberPanel, costs);
        if (codePanel.length > 0) {
          loops.addMismatches(codeStrips[strip], codePanel, mismatchCosts, costs);
        }
        loops.keepTwoLeast(costs, strip * STRIP, leaders);
      }
      for (int row = 0; row < PANEL; row++) {
        labels[first + row] = (int) leaders.labels[row];
        rivalCosts[first + row] = leaders.second[row];
      }
    }
  }

  /**
   * Whether every other centre costs strictly more than the guess, given the guess's exact cost.
   *
   * <p>Rounding two points moves the length between them by a share of their lengths from the
   * origin, and a row lies no farther out than its centre plus its length to that centre. Summing
   * adds a share for each term. Both shares are doubled, which covers the errors of second order.
   */
  boolean isCertain(int row, int label, double cost) {
    double length = Math.sqrt(cost);
    double error = ROUNDING * (4 * lengthsFromOrigin[label] + (metric.width() + 10) * length);
    double rival = Math.sqrt(rivalCosts[row]);
    return length < LONGEST && error < LONGEST && rival > length + error + SHORTEST;
  }

  private double lengthFromOrigin(double[] centres, int start) {
    double squares = 0;
    for (int column = 0; column < metric.numbers(); column++) {
      double gap = centres[start + column] - origin[column];
      squares += gap * gap;
    }
    return Math.sqrt(squares);
  }

  /** Some columns of the centres, a strip's worth at a time. The padding is infinitely far away. */
  private float[][] strips(double[] centres, int from, int to) {
    float[][] strips = new float[(count + STRIP - 1) / STRIP][STRIP * (to - from)];
    Arrays.fill(strips[strips.length - 1], Float.POSITIVE_INFINITY);
    for (int centre = 0; centre < count; centre++) {
      for (int column = from; column < to; column++) {
        double value = centres[centre * metric.width() + column] - origin[column];
        strips[centre / STRIP][(column - from) * STRIP + centre % STRIP] = (float) value;
      }
    }
    return strips;
  }

  private void fill(float[] panel, Tile tile, int firstRow, int firstColumn) {
    for (int column = 0; column < panel.length / PANEL; column++) {
      double[] values = tile.columns[firstColumn + column];
      double offset = origin[firstColumn + column];
      for (int row = 0; row < PANEL; row++) {
        panel[column * PANEL + row] = (float) (values[firstRow + row] - offset);
      }
    }
  }
}
