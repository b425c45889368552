package sparkwright.kernel.blocks;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Wire;

/**
 * Distinct raw rows, stored column by column, with NaN for a missing value.
 *
 * @param counts each row's weight and then each row's copies, or none if all those are 1
 */
public record Block(int id, int rows, int width, Gaps gaps, Values values, DoubleBuffer counts) {

  /** What packing found to be missing, counted in copies. */
  public record Gaps(double skippedRows, double badWeights, double[] missing) {}

  public static Block read(byte[] bytes) {
    return Wire.read(bytes, Block.class);
  }

  public boolean weighted() {
    return counts.limit() > 0;
  }

  /** After the values of a {@link #weighted} block come two more: the weights and the copies. */
  public double[] column(int column) {
    double[] copy = new double[rows];
    if (column < width) {
      values.copy(column * rows, copy, 0, rows);
    } else {
      counts.get((column - width) * rows, copy);
    }
    return copy;
  }

  public Loops loops() {
    return Loops.forValues((long) rows * width);
  }

  /** Copies as many of the rows from {@code first} up to {@code end} as fit, still raw. */
  public void loadRaw(Tile tile, int first, int end) {
    tile.rows = Math.min(Tile.CAPACITY, end - first);
    for (int column = 0; column < width; column++) {
      values.copy(column * rows + first, tile.columns[column], 0, tile.rows);
    }
    if (weighted()) {
      counts.get(first, tile.weights, 0, tile.rows);
      counts.get(rows + first, tile.copies, 0, tile.rows);
    }
  }

  /** As {@link #loadRaw}, then filled and scaled. */
  public void load(Tile tile, int first, int end, Space space) {
    loadRaw(tile, first, end);
    for (int column = 0; column < width; column++) {
      if (gaps.missing[column] > 0) {
        space.fill(tile, column);
      }
    }
    space.scale(tile);
  }

  /** Visits every row, scaled, through one tile that is filled again and again. */
  public void forEachTile(Space space, TileVisitor visitor) {
    Tile tile = new Tile(width);
    for (int first = 0; first < rows; first += Tile.CAPACITY) {
      load(tile, first, rows, space);
      visitor.visit(tile, first);
    }
  }

  /** Every row, scaled, for loops that come back to them. */
  public List<Tile> tiles(Space space) {
    List<Tile> tiles = new ArrayList<>();
    for (int first = 0; first < rows; first += Tile.CAPACITY) {
      Tile tile = new Tile(width);
      load(tile, first, rows, space);
      tiles.add(tile);
    }
    return tiles;
  }

  public interface TileVisitor {
    /** The tile's first row is row {@code first} of the block. */
    void visit(Tile tile, int first);
  }
}
