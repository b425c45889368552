package sparkwright.kernel.blocks;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Gathers rows by their block into {@link RowPiece}s. Spark shuffles a piece for about the price of
 * one row. Rows wait in flat arrays, since a garbage collector would copy each one that it found.
 */
public final class Scatterer {
  private static final double[] ALL_ONES = {};

  private final int width;
  private final int blocks;
  private final int capacity;
  private double[] values = {};
  private double[] weights = {};
  private double[] joined = {};

  /** The {@link Keys} of the rows, by their blocks. */
  private long[] keys = {};

  private boolean isWeighted;
  private int rows;

  /** It holds at most {@code capacity} rows. */
  public Scatterer(int width, int blocks, int capacity) {
    this.width = width;
    this.blocks = blocks;
    this.capacity = capacity;
  }

  public boolean isFull() {
    return rows == capacity;
  }

  public void add(int block, double[] row, double weight) {
    if (rows == keys.length) {
      int room = Math.min(capacity, 8 * rows + 64);
      values = Arrays.copyOf(values, room * width);
      weights = Arrays.copyOf(weights, room);
      keys = Arrays.copyOf(keys, room);
    }
    System.arraycopy(row, 0, values, rows * width, width);
    weights[rows] = weight;
    isWeighted |= weight != 1;
    keys[rows] = Keys.of(block, rows);
    rows++;
  }

  /**
   * The pieces, as bytes. Only repeats of one row can give a block far more than its share, so
   * such a piece is folded, or a row with millions of copies would swamp the task that packs it.
   */
  public Map<Integer, byte[]> takePieces() {
    long[] sorted = Keys.sorted(keys, rows);
    Map<Integer, byte[]> pieces = new HashMap<>();
    for (int first = 0, end = 0; first < rows; first = end) {
      int block = Keys.valueOf(sorted[first]);
      while (end < rows && Keys.valueOf(sorted[end]) == block) {
        end++;
      }
      long[] own = Arrays.copyOfRange(sorted, first, end);
      boolean isCrowded = (long) own.length * blocks > 2L * rows;
      pieces.put(block, (isCrowded ? folded(block, own) : piece(block, own, ALL_ONES)).toBytes());
    }
    rows = 0;
    isWeighted = false;
    return pieces;
  }

  private RowPiece folded(int block, long[] own) {
    Map<HeldRow, Integer> counts = new LinkedHashMap<>();
    for (long key : own) {
      counts.merge(new HeldRow((int) key), 1, Integer::sum);
    }
    long[] distinct = counts.keySet().stream().mapToLong(held -> held.row).toArray();
    return piece(block, distinct, counts.values().stream().mapToDouble(count -> count).toArray());
  }

  private RowPiece piece(int block, long[] own, double[] copies) {
    int length = own.length * width;
    joined = Values.withRoom(joined, length);
    double[] ownWeights = isWeighted ? new double[own.length] : ALL_ONES;
    for (int place = 0; place < own.length; place++) {
      int row = (int) own[place];
      System.arraycopy(values, row * width, joined, place * width, width);
      if (isWeighted) {
        ownWeights[place] = weights[row];
      }
    }
    return new RowPiece(block, Values.of(joined, length), ownWeights, copies);
  }

  /** Equal to a row with the same values and weight. */
  private final class HeldRow {
    final int row;

    HeldRow(int row) {
      this.row = row;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof HeldRow held
          && Arrays.equals(values, start(), end(), values, held.start(), held.end())
          && Double.compare(weights[row], weights[held.row]) == 0;
    }

    @Override
    public int hashCode() {
      return (int) Hashing.of(Double.doubleToLongBits(weights[row]), values, start(), width);
    }

    private int start() {
      return row * width;
    }

    private int end() {
      return start() + width;
    }
  }
}
