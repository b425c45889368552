package sparkwright.kernel.blocks;

/** A key is an int above a row's index, so that rows are sorted as plain longs. */
final class Keys {
  private static final int DIGIT_BITS = 11;

  private Keys() {}

  static long of(int value, int row) {
    return (long) value << Integer.SIZE | row;
  }

  static int valueOf(long key) {
    return (int) (key >> Integer.SIZE);
  }

  /** The first keys by their values, and equal ones as they came. It may overwrite those given. */
  static long[] sorted(long[] keys, int count) {
    long[] from = keys;
    long[] to = new long[count];
    // A radix sort: three passes over the keys, however many they are.
    for (int shift = Integer.SIZE; shift < Long.SIZE; shift += DIGIT_BITS) {
      sortByDigit(from, to, count, shift);
      long[] spare = from;
      from = to;
      to = spare;
    }
    return from;
  }

  private static void sortByDigit(long[] from, long[] to, int count, int shift) {
    int[] starts = new int[(1 << DIGIT_BITS) + 1];
    for (int at = 0; at < count; at++) {
      starts[digit(from[at], shift) + 1]++;
    }
    for (int digit = 1; digit < starts.length; digit++) {
      starts[digit] += starts[digit - 1];
    }
    for (int at = 0; at < count; at++) {
      to[starts[digit(from[at], shift)]++] = from[at];
    }
  }

  /** Flipping the sign puts negative values first. */
  private static int digit(long key, int shift) {
    return (int) ((key ^ Long.MIN_VALUE) >>> shift) & (1 << DIGIT_BITS) - 1;
  }
}
