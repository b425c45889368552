package sparkwright.kernel.large;

import static sparkwright.kernel.loops.DotLoops.PANEL;
import static sparkwright.kernel.loops.DotLoops.STRIP;

import java.util.Arrays;
import sparkwright.kernel.loops.DotLoops;

/** Points laid out for dot products with many rows: in panels, each stored column by column. */
final class Panels {
  private final float[][] panels;
  private final int count;

  /** Takes the first {@code width} values of each point. */
  Panels(float[][] points, int width) {
    count = points.length;
    panels = new float[DotLoops.padded(count) / PANEL][PANEL * width];
    for (int point = 0; point < count; point++) {
      float[] panel = panels[point / PANEL];
      for (int column = 0; column < width; column++) {
        panel[column * PANEL + point % PANEL] = points[point][column];
      }
    }
  }

  /** Room for the products of some rows. Past the last point they are infinite. */
  float[][] newProducts(int rows) {
    return new float[rows][DotLoops.padded(count)];
  }

  /** Multiplies the first rows by every point. A panel stays in the cache while the rows pass. */
  void multiply(DotLoops loops, float[][] rows, int rowCount, float[][] products) {
    for (int panel = 0; panel < panels.length; panel++) {
      int row = 0;
      for (; row + STRIP <= rowCount; row += STRIP) {
        loops.stripProducts(rows, row, panels[panel], products, panel * PANEL);
      }
      for (; row < rowCount; row++) {
        loops.rowProducts(rows[row], panels[panel], products[row], panel * PANEL);
      }
    }
    for (int row = 0; row < rowCount; row++) {
      Arrays.fill(products[row], count, panels.length * PANEL, Float.POSITIVE_INFINITY);
    }
  }

  float[][] times(float[][] rows) {
    float[][] products = newProducts(rows.length);
    multiply(DotLoops.fastest(), rows, rows.length, products);
    return products;
  }
}
