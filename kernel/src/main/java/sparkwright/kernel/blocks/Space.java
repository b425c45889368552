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
      for (int row = 0; knees[column] > 0 && row < rows; row++) {
        values[row] = compress(values[row], knees[column]);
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

  /** Fills and scales one row in place, to the same bits as in a tile. */
  public double[] scaled(double[] row) {
    for (int column = 0; column < row.length; column++) {
      row[column] = Double.isFinite(row[column]) ? row[column] : fills[column];
    }
    double squares = 0;
    for (int column = 0; column < offsets.length; column++) {
      double value = knees[column] > 0 ? compress(row[column], knees[column]) : row[column];
      row[column] = (value - offsets[column]) * factors[column];
      squares += row[column] * row[column];
    }
    double norm = unitLength && squares > 0 ? Math.sqrt(squares) : 1;
    for (int column = 0; norm != 1 && column < offsets.length; column++) {
      row[column] /= norm;
    }
    return row;
  }

  /** StrictMath gives the same bits as Spark's SQL and as JavaScript. */
  private static double compress(double value, double knee) {
    return Math.signum(value) * StrictMath.log1p(Math.abs(value) / knee);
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
