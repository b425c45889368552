package sparkwright.kernel.loops;

import java.util.Arrays;

/**
 * The loops in single precision, for neighbours and the screen. They work on panels: a fixed number
 * of rows, stored column by column. A cost is a sum of squared differences, fused and added in
 * column order, so every implementation gives the same bits. Differences cost one more instruction
 * than dot products would, but do not cancel between rows that are close together.
 */
public interface PanelLoops {
  /** Rows of a panel, which lie along the vector lanes. */
  int PANEL = 64;

  /** Rows of the narrow panel that is compared with it at once. */
  int STRIP = 4;

  PanelLoops PLAIN = new PlainPanelLoops();
  PanelLoops WIDEST =
      Loops.WIDEST.lanes() > 1 && Processor.FUSES ? VectorPanelLoops.whereSupported() : PLAIN;

  /** Less work than this is done before the Vector API has even loaded. */
  long LEAST_TERMS_FOR_VECTORS = 1 << 24;

  /** Loops for one thread. */
  static PanelLoops forTerms(long terms) {
    return terms < LEAST_TERMS_FOR_VECTORS ? PLAIN : new RacingPanelLoops();
  }

  /**
   * Lays out {@code size} rows from {@code first} on, of those that {@code rows} holds one after
   * another. Past the last row come infinities, whose costs are within no finite limit.
   */
  static float[] panel(float[] rows, int width, int first, int size) {
    float[] panel = new float[size * width];
    int count = Math.min(size, rows.length / width - first);
    if (count < size) {
      Arrays.fill(panel, Float.POSITIVE_INFINITY);
    }
    for (int row = 0; row < count; row++) {
      for (int column = 0; column < width; column++) {
        panel[column * size + row] = rows[(first + row) * width + column];
      }
    }
    return panel;
  }

  /** Every row, in panels of {@code size}. */
  static float[][] panels(float[] rows, int width, int size) {
    float[][] panels = new float[(rows.length / width + size - 1) / size][];
    Arrays.setAll(panels, index -> panel(rows, width, index * size, size));
    return panels;
  }

  /** Sets {@code costs[r * PANEL + s]} to the cost from the strip's row r to the panel's row s. */
  void stripCosts(float[] strip, float[] panel, float[] costs);

  /** Adds to {@link #stripCosts} a penalty for each column of codes in which two rows differ. */
  void addMismatches(float[] strip, float[] panel, float[] penalties, float[] costs);

  /** Offers {@link #stripCosts} to the leaders. The strip's labels count up from the given one. */
  void keepTwoLeast(float[] costs, int label, Leaders leaders);

  /** Sets the cost from one row to each row of the panel. */
  void rowCosts(float[] row, float[] panel, float[] costs);

  /**
   * Sets bit s where {@code costs[start + s]} is at most {@code limit} or {@code limits[s]}. Limits
   * are the bits of floats, which compare as the floats do, since no cost is negative.
   */
  long within(float[] costs, int start, int limit, int[] limits);
}
