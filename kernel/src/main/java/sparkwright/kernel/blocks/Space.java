package sparkwright.kernel.blocks;

import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;

/**
 * How raw rows are scaled, and then compared. A column whose knee is above 0 is first put on a log
 * scale.
 */
public record Space(
    double[] fills,
    double[] knees,
    double[] offsets,
    double[] factors,
    boolean unitLength,
    Metric metric) {
  /** Replaces the missing values of one column of a tile. */
  public void fill(Tile tile, int column) {
    double[] values = tile.columns[column];
    for (int row = 0; row < tile.rows; row++) {
      if (!Double.isFinite(values[row])) {
        values[row] = fills[column];
      }
    }
  }

  /** Scales a tile that has no missing values. */
  public void scale(Tile tile) {
    int rows = tile.rows;
    for (int column = 0; column < offsets.length; column++) {
      double[] values = tile.columns[column];
      if (knees[column] > 0) {
        compress(values, rows, knees[column]);
      }
      double offset = offsets[column];
      double factor = factors[column];
      if (offset != 0 || factor != 1) {
        for (int row = 0; row < rows; row++) {
          values[row] = (values[row] - offset) * factor;
        }
      }
    }
    if (unitLength) {
      normalise(tile);
    }
  }

  /** StrictMath gives the same bits as Spark's SQL and as JavaScript. */
  private static void compress(double[] values, int rows, double knee) {
    for (int row = 0; row < rows; row++) {
      values[row] = Math.signum(values[row]) * StrictMath.log1p(Math.abs(values[row]) / knee);
    }
  }

  private void normalise(Tile tile) {
    int rows = tile.rows;
    double[] norms = new double[rows];
    for (int column = 0; column < offsets.length; column++) {
      double[] values = tile.columns[column];
      for (int row = 0; row < rows; row++) {
        norms[row] += values[row] * values[row];
      }
    }
    for (int row = 0; row < rows; row++) {
      norms[row] = norms[row] > 0 ? Math.sqrt(norms[row]) : 1;
    }
    for (int column = 0; column < offsets.length; column++) {
      double[] values = tile.columns[column];
      for (int row = 0; row < rows; row++) {
        values[row] /= norms[row];
      }
    }
  }
}
