package sparkwright.kernel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Some nodes of the neighbour graph: scaled rows in single precision, one after another. Its bytes
 * are the number of rows as a double, each row's copies as doubles, and then the floats.
 */
record Piece(int rows, FloatBuffer values) {
  static Piece read(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int rows = (int) buffer.getDouble();
    return new Piece(rows, buffer.position((1 + rows) * Double.BYTES).asFloatBuffer());
  }

  /** Draws each row of a block with the same chance, into pieces of at most {@code most} rows. */
  static List<byte[]> draw(Block block, Space space, double chance, long seed, int most) {
    List<byte[]> pieces = new ArrayList<>();
    Builder builder = new Builder(Math.min(most, block.rows()), block.width());
    block.forEachTile(
        space,
        (tile, first) -> {
          for (int row = 0; row < tile.rows; row++) {
            if (Hashing.uniform(seed, block.id(), first + row) < chance) {
              builder.add(tile, row);
            }
            if (builder.rows == most) {
              pieces.add(builder.flush());
            }
          }
        });
    if (builder.rows > 0) {
      pieces.add(builder.flush());
    }
    return pieces;
  }

  private static final class Builder {
    private final double[] copies;
    private final float[] values;
    private final int width;
    private int rows;

    Builder(int capacity, int width) {
      this.width = width;
      copies = new double[capacity];
      values = new float[capacity * width];
    }

    void add(Tile tile, int row) {
      for (int column = 0; column < width; column++) {
        values[rows * width + column] = (float) tile.columns[column][row];
      }
      copies[rows++] = tile.copies[row];
    }

    byte[] flush() {
      int start = (1 + rows) * Double.BYTES;
      ByteBuffer bytes = ByteBuffer.allocate(start + rows * width * Float.BYTES);
      bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(rows).put(copies, 0, rows);
      bytes.position(start).asFloatBuffer().put(values, 0, rows * width);
      rows = 0;
      return bytes.array();
    }
  }
}
