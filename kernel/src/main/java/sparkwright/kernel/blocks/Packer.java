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
  private final boolean skipIncomplete;
  private final long seed;

  // One block after another passes through these two, which spares the memory's bandwidth.
  private double[] values = {};
  private double[] columns = {};

  private double[] unitWeights;
  private double[] rowCopies;
  private double[] missing;
  private int count;
  private double skippedRows;
  private double badWeights;

  public Packer(int width, boolean skipIncomplete, long seed) {
    this.width = width;
    this.skipIncomplete = skipIncomplete;
    this.seed = seed;
  }

  /** Takes one piece or more, all of one block. The result holds until the next call. */
  public Block pack(List<RowPiece> pieces) {
    int capacity = 0;
    for (RowPiece piece : pieces) {
      capacity += piece.values().length() / width;
    }
    values = Values.withRoom(values, Math.multiplyExact(capacity, width));
    unitWeights = new double[capacity];
    rowCopies = new double[capacity];
    missing = new double[width];
    count = 0;
    skippedRows = 0;
    badWeights = 0;
    for (RowPiece piece : pieces) {
      add(piece);
    }
    return toBlock(pieces.get(0).block());
  }

  private void add(RowPiece piece) {
    int first = count;
    int rows = piece.values().length() / width;
    piece.values().copy(0, values, first * width, rows * width);
    for (int row = 0; row < rows; row++) {
      double weight = piece.weights().length == 0 ? 1 : piece.weights()[row];
      double copies = piece.copies().length == 0 ? 1 : piece.copies()[row];
      if (!(Double.isFinite(weight) && weight >= 0)) {
        badWeights += copies;
      } else if (cleanInto(count, first + row, copies) || !skipIncomplete) {
        unitWeights[count] = weight + 0.0;
        rowCopies[count++] = copies;
      } else {
        skippedRows += copies;
      }
    }
  }

  /** Moves a row down over any that were left out, and returns whether it misses no value. */
  private boolean cleanInto(int target, int row, double copies) {
    boolean complete = true;
    for (int column = 0; column < width; column++) {
      // Adding 0 turns -0 into 0, so that equal values have equal bits.
      double value = values[row * width + column] + 0.0;
      if (!Double.isFinite(value)) {
        value = Double.NaN;
        missing[column] += copies;
        complete = false;
      }
      values[target * width + column] = value;
    }
    return complete;
  }

  private Block toBlock(int id) {
    boolean[] sharesHash = new boolean[count];
    int[] order = hashOrder(sharesHash);
    double[] weights = new double[count];
    double[] copies = new double[count];
    int rows = fold(order, sharesHash, weights, copies);
    boolean allUnit = allOnes(weights, rows) && allOnes(copies, rows);

    columns = Values.withRoom(columns, rows * width);
    for (int first = 0; first < rows; first += GATHERED_ROWS) {
      transpose(order, first, rows);
    }
    DoubleBuffer counts = DoubleBuffer.allocate(allUnit ? 0 : 2 * rows);
    if (!allUnit) {
      counts.put(0, weights, 0, rows).put(rows, copies, 0, rows);
    }
    Block.Gaps gaps = new Block.Gaps(skippedRows, badWeights, missing);
    return new Block(id, rows, width, gaps, Values.of(columns, rows * width), counts);
  }

  /** Keeps the first of each run of equal rows at the front of the order, and counts the runs. */
  private int fold(int[] order, boolean[] sharesHash, double[] weights, double[] copies) {
    int rows = 0;
    for (int first = 0, end = 0; first < count; first = end) {
      int row = order[first];
      // Counting the copies before weighing them rounds alike, however they were folded before.
      double alike = rowCopies[order[end++]];
      while (end < count && sharesHash[end] && compareWithWeights(row, order[end]) == 0) {
        alike += rowCopies[order[end++]];
      }
      if (!sharesHash[first] || compare(order[rows - 1], row) != 0) {
        order[rows++] = row;
      }
      weights[rows - 1] += alike * unitWeights[row];
      copies[rows - 1] += alike;
    }
    return rows;
  }

  private static boolean allOnes(double[] numbers, int length) {
    int index = 0;
    while (index < length && numbers[index] == 1) {
      index++;
    }
    return index == length;
  }

  /** Rows by hash and then by value. It marks each place whose hash is that of the one before. */
  private int[] hashOrder(boolean[] sharesHash) {
    long[] unsorted = new long[count];
    for (int row = 0; row < count; row++) {
      unsorted[row] = Keys.of((int) Hashing.of(seed, values, row * width, width), row);
    }
    long[] keys = Keys.sorted(unsorted, count);
    int[] order = new int[count];
    Arrays.setAll(order, position -> (int) keys[position]);
    for (int first = 0; first < count; ) {
      int end = first + 1;
      while (end < count && Keys.valueOf(keys[end]) == Keys.valueOf(keys[first])) {
        sharesHash[end++] = true;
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
            .sorted(this::compareWithWeights)
            .mapToInt(Integer::intValue)
            .toArray();
    System.arraycopy(sorted, 0, order, first, sorted.length);
  }

  private int compare(int left, int right) {
    for (int column = 0; column < width; column++) {
      int order = Double.compare(values[left * width + column], values[right * width + column]);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  private int compareWithWeights(int left, int right) {
    int order = compare(left, right);
    return order != 0 ? order : Double.compare(unitWeights[left], unitWeights[right]);
  }

  /** A few rows at a time, so that their values stay in the cache from column to column. */
  private void transpose(int[] order, int first, int rows) {
    int end = Math.min(first + GATHERED_ROWS, rows);
    for (int column = 0; column < width; column++) {
      for (int row = first; row < end; row++) {
        columns[column * rows + row] = values[order[row] * width + column];
      }
    }
  }
}
