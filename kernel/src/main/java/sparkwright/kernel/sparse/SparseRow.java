package sparkwright.kernel.sparse;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A vector's values by rising slot.
 *
 * @param length the number of slots, or {@link #ABSENT} for a null
 */
public record SparseRow(int length, double weight, int[] slots, double[] values) {
  public static final int ABSENT = -1;

  /** How raw rows become the ones that are compared. If it {@code fills}, a missing value is 0. */
  public record Reading(int length, boolean unitLength, boolean fills) {}

  public boolean hasOtherLength(Reading reading) {
    return length != ABSENT && length != reading.length;
  }

  /** Without zeros, and scaled. It is null if a value is missing and not to be filled. */
  public SparseRow read(Reading reading) {
    int[] kept =
        IntStream.range(0, values.length)
            .filter(at -> values[at] != 0 && Double.isFinite(values[at]))
            .toArray();
    double[] scaled = Arrays.stream(kept).mapToDouble(at -> values[at]).toArray();
    double norm = reading.unitLength ? Math.sqrt(squares(scaled, 0, scaled.length)) : 1;
    boolean isWhole = length != ABSENT && norm > 0 && Arrays.stream(values).allMatch(Double::isFinite);
    if (!isWhole && !reading.fills) {
      return null;
    }
    for (int at = 0; at < scaled.length && norm > 0; at++) {
      scaled[at] /= norm;
    }
    return new SparseRow(length, weight, Arrays.stream(kept).map(at -> slots[at]).toArray(), scaled);
  }

  static double squares(double[] values, int from, int to) {
    double squares = 0;
    for (int at = from; at < to; at++) {
      squares += values[at] * values[at];
    }
    return squares;
  }
}
