package sparkwright.kernel.centroids;

import java.util.Arrays;
import sparkwright.kernel.wire.Results;

/** Weights and weighted sums by cluster, column and bin, in an open-addressing hash table. */
final class Tally {
  private static final long BINS = 1L << 21;
  private static final int CENTRE_BIN = 1 << 14;

  /** Leaves a double's exponent and its first three binary digits. */
  private static final int STEP_SHIFT = 49;

  private static final long FREE = -1;

  private long[] keys = freeKeys(64);
  private double[] weights = new double[keys.length];
  private double[] sums = new double[keys.length];
  private int size;

  /** A key, for a cell that is a cluster's index times the width plus a column's. */
  static long key(int cell, int bin) {
    return cell * BINS + bin;
  }

  static int cell(long key) {
    return (int) (key / BINS);
  }

  static int bin(long key) {
    return (int) (key % BINS);
  }

  /** The bin of a value at some offset from its centre: eight to each power of two. */
  static int offsetBin(double offset) {
    int step = (int) (Double.doubleToRawLongBits(Math.abs(offset)) >>> STEP_SHIFT);
    return offset < 0 ? CENTRE_BIN - step : CENTRE_BIN + step;
  }

  void add(long key, double weight, double sum) {
    int slot = slot(key);
    weights[slot] += weight;
    sums[slot] += sum;
    if (keys[slot] == FREE) {
      keys[slot] = key;
      if (++size * 4 > keys.length) {
        grow();
      }
    }
  }

  double weight(long key) {
    return weights[slot(key)];
  }

  long[] sortedKeys() {
    return Arrays.stream(keys).filter(key -> key != FREE).sorted().toArray();
  }

  Results.Tally toResult() {
    long[] sorted = sortedKeys();
    return new Results.Tally(
        Arrays.stream(sorted).asDoubleStream().toArray(),
        Arrays.stream(sorted).mapToDouble(this::weight).toArray(),
        Arrays.stream(sorted).mapToDouble(key -> sums[slot(key)]).toArray());
  }

  void add(Results.Tally more) {
    for (int entry = 0; entry < more.keys().length; entry++) {
      add((long) more.keys()[entry], more.weights()[entry], more.sums()[entry]);
    }
  }

  private int slot(long key) {
    int mask = keys.length - 1;
    int slot = (int) (key * 0x9E3779B97F4A7C15L >>> Long.numberOfLeadingZeros(mask));
    while (keys[slot] != key && keys[slot] != FREE) {
      slot = slot + 1 & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    double[] oldWeights = weights;
    double[] oldSums = sums;
    keys = freeKeys(oldKeys.length * 2);
    weights = new double[keys.length];
    sums = new double[keys.length];
    size = 0;
    for (int slot = 0; slot < oldKeys.length; slot++) {
      if (oldKeys[slot] != FREE) {
        add(oldKeys[slot], oldWeights[slot], oldSums[slot]);
      }
    }
  }

  private static long[] freeKeys(int length) {
    long[] free = new long[length];
    Arrays.fill(free, FREE);
    return free;
  }
}
