package sparkwright.kernel.loops;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Up to {@link #CAPACITY} rows, column by column: few enough to stay in the processor's cache. */
public final class Tile {
  public static final int CAPACITY = 256;

  public final double[][] columns;
  public final double[] weights = new double[CAPACITY];
  public final double[] copies = new double[CAPACITY];
  public int rows;

  public Tile(int width) {
    columns = new double[width][CAPACITY];
    Arrays.fill(weights, 1);
    Arrays.fill(copies, 1);
  }

  /** Tiles of points that are stored row after row. */
  public static List<Tile> split(double[] points, int width) {
    List<Tile> tiles = new ArrayList<>();
    int count = points.length / width;
    for (int first = 0; first < count; first += CAPACITY) {
      Tile tile = new Tile(width);
      tile.rows = Math.min(CAPACITY, count - first);
      for (int row = 0; row < tile.rows; row++) {
        for (int column = 0; column < width; column++) {
          tile.columns[column][row] = points[(first + row) * width + column];
        }
      }
      tiles.add(tile);
    }
    return tiles;
  }

  /** Points as one array, row after row. */
  public static double[] join(List<double[]> points, int width) {
    double[] joined = new double[points.size() * width];
    for (int row = 0; row < points.size(); row++) {
      System.arraycopy(points.get(row), 0, joined, row * width, width);
    }
    return joined;
  }

  public double[] row(int row) {
    double[] values = new double[columns.length];
    for (int column = 0; column < values.length; column++) {
      values[column] = columns[column][row];
    }
    return values;
  }

  /** Keeps only the first {@code count} of the given rows, which must be in rising order. */
  public void keep(int[] kept, int count) {
    for (double[] column : columns) {
      compact(column, kept, count);
    }
    compact(weights, kept, count);
    compact(copies, kept, count);
    rows = count;
  }

  private static void compact(double[] values, int[] kept, int count) {
    for (int row = 0; row < count; row++) {
      values[row] = values[kept[row]];
    }
  }
}
