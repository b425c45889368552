package sparkwright.kernel.blocks;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Makes a {@link Block} of rows. They are ordered by hash and identical ones are folded together,
 * so the block is the same whatever order they came in, and any part of it is a random sample.
 */
public final class Packer {
  private static final int GATHERED_ROWS = 64;

  private final int width;
  private final boolean weighted;
  private final boolean skipIncomplete;
  private final long seed;
  private final int stride;

  private final double[] values;
  private final double[] missing;
  private int count;
  private double skippedRows;
  private double badWeights;

  public Packer(int width, boolean weighted, boolean skipIncomplete, long seed, int capacity) {
    this.width = width;
    this.weighted = weighted;
    this.skipIncomplete = skipIncomplete;
    this.seed = seed;
    stride = weighted ? width + 2 : width;
    values = new double[Math.multiplyExact(capacity, stride)];
    missing = new double[width];
  }

  /** The length of a row: its values and, if weighted, the weight of one copy and its copies. */
  public int stride() {
    return stride;
  }

  public void add(double[] row) {
    double copies = weighted ? row[width + 1] : 1;
    if (weighted && !(Double.isFinite(row[width]) && row[width] >= 0)) {
      badWeights += copies;
      return;
    }
    boolean complete = true;
    int start = count * stride;
    for (int column = 0; column < stride; column++) {
      // Adding 0 turns -0 into 0, so that equal values have equal bits.
      double value = row[column] + 0.0;
      if (!Double.isFinite(value)) {
        value = Double.NaN;
        missing[column] += copies;
        complete = false;
      }
      values[start + column] = value;
    }
    if (complete || !skipIncomplete) {
      count++;
    } else {
      skippedRows += copies;
    }
  }

  public Block toBlock(int id) {
    int[] order = hashOrder();
    int[] distinct = new int[count];
    double[] weights = new double[count];
    double[] copies = new double[count];
    int rows = 0;
    boolean allUnit = true;
    for (int first = 0; first < count; ) {
      // Rows of one weight are counted before they are weighed, as if they had come folded.
      int end = first;
      double alike = 0;
      do {
        alike += weighted ? values[order[end] * stride + width + 1] : 1;
        end++;
      } while (end < count && compare(order[first], order[end], weighted ? width + 1 : width) == 0);
      if (rows == 0 || !weighted || compare(distinct[rows - 1], order[first], width) != 0) {
        distinct[rows++] = order[first];
      }
      weights[rows - 1] += alike * (weighted ? values[order[first] * stride + width] : 1);
      copies[rows - 1] += alike;
      allUnit &= weights[rows - 1] == 1 && copies[rows - 1] == 1;
      first = end;
    }

    double[] columns = new double[rows * (allUnit ? width : width + 2)];
    transpose(distinct, rows, columns);
    if (!allUnit) {
      System.arraycopy(weights, 0, columns, rows * width, rows);
      System.arraycopy(copies, 0, columns, rows * (width + 1), rows);
    }
    Block.Gaps gaps = new Block.Gaps(skippedRows, badWeights, missing);
    return new Block(id, rows, width, !allUnit, gaps, List.of(), DoubleBuffer.wrap(columns));
  }

  /** Rows by hash and, where hashes agree, by value. */
  private int[] hashOrder() {
    // A key is 32 bits of hash above a row's index, so that plain longs can be sorted.
    long[] keys = new long[count];
    for (int row = 0; row < count; row++) {
      keys[row] = Hashing.of(seed, values, row * stride, width) << Integer.SIZE | row;
    }
    Arrays.sort(keys);
    int[] order = new int[count];
    Arrays.setAll(order, position -> (int) keys[position]);
    for (int first = 0; first < count; ) {
      int end = first + 1;
      while (end < count && keys[end] >> Integer.SIZE == keys[first] >> Integer.SIZE) {
        end++;
      }
      if (end - first > 1) {
        sortByValue(order, first, end);
      }
      first = end;
    }
    return order;
  }

  private void sortByValue(int[] order, int first, int end) {
    int[] sorted =
        IntStream.range(first, end)
            .mapToObj(position -> order[position])
            .sorted((left, right) -> compare(left, right, stride))
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, order, first, sorted.length);
  }

  private int compare(int left, int right, int length) {
    int from = left * stride;
    int other = right * stride;
    return Arrays.compare(values, from, from + length, values, other, other + length);
  }

  /** A few rows at a time, so that their values stay in the cache from column to column. */
  private void transpose(int[] order, int rows, double[] columns) {
    double[] gathered = new double[GATHERED_ROWS * width];
    for (int first = 0; first < rows; first += GATHERED_ROWS) {
      int count = Math.min(GATHERED_ROWS, rows - first);
      for (int row = 0; row < count; row++) {
        System.arraycopy(values, order[first + row] * stride, gathered, row * width, width);
      }
      for (int column = 0; column < width; column++) {
        int start = column * rows + first;
        for (int row = 0; row < count; row++) {
          columns[start + row] = gathered[row * width + column];
        }
      }
    }
  }
}
