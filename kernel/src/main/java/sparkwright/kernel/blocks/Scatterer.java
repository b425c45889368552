package sparkwright.kernel.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Wire;

/**
 * Gathers rows by their block into {@link RowPiece}s. Spark shuffles a piece for about the price of
 * one row.
 */
public final class Scatterer {
  private static final double[] ALL_ONES = {};

  private final int width;
  private final int blocks;
  private final Map<Integer, Rows> byBlock = new HashMap<>();
  private int rows;

  public Scatterer(int width, int blocks) {
    this.width = width;
    this.blocks = blocks;
  }

  /** The rows that were added since the last {@link #takePieces}. */
  public int rows() {
    return rows;
  }

  /** Keeps the array, which must not change afterwards. */
  public void add(Integer block, double[] values, double weight) {
    Rows own = byBlock.get(block);
    if (own == null) {
      own = new Rows();
      byBlock.put(block, own);
    }
    own.add(values, weight);
    rows++;
  }

  /**
   * The pieces, as messages. Only repeats of one row can give a block far more than its share, so
   * such a piece is folded, or a row with millions of copies would swamp the task that packs it.
   */
  public Map<Integer, byte[]> takePieces() {
    Map<Integer, byte[]> pieces = new HashMap<>();
    for (Map.Entry<Integer, Rows> entry : byBlock.entrySet()) {
      Rows own = entry.getValue();
      boolean isCrowded = (long) own.values.size() * blocks > 2L * rows;
      RowPiece piece =
          isCrowded ? folded(entry.getKey(), own) : piece(entry.getKey(), own, ALL_ONES);
      pieces.put(entry.getKey(), Wire.write(piece));
    }
    byBlock.clear();
    rows = 0;
    return pieces;
  }

  private RowPiece folded(int block, Rows all) {
    Map<WeighedRow, Integer> counts = new LinkedHashMap<>();
    for (int row = 0; row < all.values.size(); row++) {
      counts.merge(new WeighedRow(all.values.get(row), all.weight(row)), 1, Integer::sum);
    }
    Rows distinct = new Rows();
    counts.keySet().forEach(row -> distinct.add(row.values, row.weight));
    return piece(block, distinct, counts.values().stream().mapToDouble(count -> count).toArray());
  }

  private RowPiece piece(int block, Rows own, double[] copies) {
    double[] weights = own.weights.length == 0 ? ALL_ONES : own.trimmedWeights();
    return new RowPiece(block, Values.of(Tile.join(own.values, width)), weights, copies);
  }

  private static final class Rows {
    final List<double[]> values = new ArrayList<>();

    /** Empty until a row has a weight other than 1. */
    double[] weights = ALL_ONES;

    void add(double[] row, double weight) {
      int place = values.size();
      if (weight != 1 || weights.length > 0) {
        if (place >= weights.length) {
          int known = weights.length;
          weights = Arrays.copyOf(weights, 2 * place + 1);
          Arrays.fill(weights, known, place, 1);
        }
        weights[place] = weight;
      }
      values.add(row);
    }

    double weight(int row) {
      return weights.length == 0 ? 1 : weights[row];
    }

    double[] trimmedWeights() {
      return Arrays.copyOf(weights, values.size());
    }
  }

  private record WeighedRow(double[] values, double weight) {
    @Override
    public boolean equals(Object other) {
      return other instanceof WeighedRow row
          && Arrays.equals(values, row.values)
          && Double.compare(weight, row.weight) == 0;
    }

    @Override
    public int hashCode() {
      return (int) Hashing.of(Double.doubleToLongBits(weight), values, 0, values.length);
    }
  }
}
