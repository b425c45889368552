package sparkwright.kernel.sparse;

import java.util.Arrays;

/**
 * One thread's search for sparse rows' nearest centres. Each slot lists the centres that have it, so
 * a row meets only the values that it shares a slot with. The arithmetic is that of the client.
 */
public final class SparseSearch {
  /**
   * Centre c lies from {@code starts[c]} up to {@code starts[c + 1]}.
   *
   * @param squares each one's squared length, or infinity for one that is to get no rows
   */
  public record SparseCentres(
      SparseRow.Reading reading, int[] starts, int[] slots, float[] values, double[] squares) {}

  /** The cost that the last call found. */
  public double cost;

  private final int[] firsts;
  private final int[] owners;
  private final float[] values;
  private final double[] squares;
  private final double[] products;

  public SparseSearch(SparseCentres centres) {
    squares = centres.squares;
    products = new double[squares.length];
    owners = new int[centres.slots.length];
    values = new float[owners.length];
    firsts = new int[centres.reading.length() + 1];
    for (int slot : centres.slots) {
      firsts[slot]++;
    }
    for (int slot = 1; slot < firsts.length; slot++) {
      firsts[slot] += firsts[slot - 1];
    }
    for (int centre = squares.length - 1; centre >= 0; centre--) {
      for (int at = centres.starts[centre]; at < centres.starts[centre + 1]; at++) {
        int place = --firsts[centres.slots[at]];
        owners[place] = centre;
        values[place] = centres.values[at];
      }
    }
  }

  /** The lowest index wins a tie. */
  public int nearest(int[] slots, double[] row, int from, int to) {
    Arrays.fill(products, 0);
    for (int at = from; at < to; at++) {
      double value = row[at];
      for (int place = firsts[slots[at]], end = firsts[slots[at] + 1]; place < end; place++) {
        products[owners[place]] += value * values[place];
      }
    }
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int centre = 0; centre < squares.length; centre++) {
      double own = squares[centre] - 2 * products[centre];
      if (own < least) {
        least = own;
        nearest = centre;
      }
    }
    cost = Math.max(0, SparseRow.squares(row, from, to) + least);
    return nearest;
  }
}
