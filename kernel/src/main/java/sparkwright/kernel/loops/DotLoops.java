package sparkwright.kernel.loops;

/**
 * The loops of a search among many centres, in single precision. Every implementation gives the
 * same bits, whatever the width of its vectors.
 */
public interface DotLoops {
  /** Points of a panel, which lie along the vector lanes. */
  int PANEL = 32;

  /** Rows that meet a panel at once. */
  int STRIP = 4;

  /** Loops for the next batch of work. */
  static DotLoops fastest() {
    return DotTrial.fastest();
  }

  /** Rounds a length up to whole panels. */
  static int padded(int length) {
    return (length + PANEL - 1) / PANEL * PANEL;
  }

  /**
   * Sets {@code products[r][start + p]} to the dot product of row r and the panel's point p, for the
   * strip of rows from {@code first} on. Terms are fused and added in column order.
   */
  void stripProducts(float[][] rows, int first, float[] panel, float[][] products, int start);

  /** The same for one row. */
  void rowProducts(float[] row, float[] panel, float[] products, int start);

  /** The squared distance between arrays of one padded length. {@code sums} is a spare panel. */
  float cost(float[] left, float[] right, float[] sums);

  /** The least of an array of padded length. */
  float least(float[] values);

  /** The first index from {@code from} on whose value is at most the limit, or else the length. */
  int nextWithin(float[] values, int from, float limit);

  /** Adds up half a panel of sums in a fixed order, which a vector's own reduction lacks. */
  static float total(float[] sums) {
    float total = 0;
    for (int at = 0; at < PANEL / 2; at += 4) {
      total += (sums[at] + sums[at + 1]) + (sums[at + 2] + sums[at + 3]);
    }
    return total;
  }
}
