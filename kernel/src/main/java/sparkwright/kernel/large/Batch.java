package sparkwright.kernel.large;

import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Wire;

/** A few scaled rows, each in an array of its own, read from a block or from {@link Drawn} rows. */
final class Batch {
  /** Rows that were drawn for a sample or a cell: scaled, one after another. */
  public record Drawn(double[] weights, double[] copies, float[] values) {}

  final double[][] rows;
  final double[] weights;
  final double[] copies;
  int count;

  private final Space space;
  private final int width;
  private final Tile tile;

  Batch(Space space, int capacity) {
    this.space = space;
    width = space.metric().width();
    tile = new Tile(width);
    rows = new double[capacity][width];
    weights = new double[capacity];
    copies = new double[capacity];
  }

  /** Fills this batch again and again, until the visitor has seen all the rows. */
  void forEach(byte[] bytes, Runnable visitor) {
    if (Wire.holds(bytes, Drawn.class)) {
      Drawn drawn = Wire.read(bytes, Drawn.class);
      for (int first = 0; first < drawn.weights.length; first += count) {
        load(drawn, first);
        visitor.run();
      }
      return;
    }
    Block block = Block.read(bytes);
    // Whole batches, as far as they go into a tile.
    int step = Tile.CAPACITY / rows.length * rows.length;
    for (int start = 0; start < block.rows(); start += step) {
      block.load(tile, start, Math.min(block.rows(), start + step), space);
      for (int first = 0; first < tile.rows; first += count) {
        load(block.weighted(), first);
        visitor.run();
      }
    }
  }

  private void load(Drawn drawn, int first) {
    count = Math.min(rows.length, drawn.weights.length - first);
    System.arraycopy(drawn.weights, first, weights, 0, count);
    System.arraycopy(drawn.copies, first, copies, 0, count);
    for (int row = 0; row < count; row++) {
      for (int column = 0; column < width; column++) {
        rows[row][column] = drawn.values[(first + row) * width + column];
      }
    }
  }

  private void load(boolean weighted, int first) {
    count = Math.min(rows.length, tile.rows - first);
    for (int row = 0; row < count; row++) {
      weights[row] = weighted ? tile.weights[first + row] : 1;
      copies[row] = weighted ? tile.copies[first + row] : 1;
      double[] values = rows[row];
      for (int column = 0; column < width; column++) {
        values[column] = tile.columns[column][first + row];
      }
    }
  }
}
