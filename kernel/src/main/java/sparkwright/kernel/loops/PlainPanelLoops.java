package sparkwright.kernel.loops;

import java.util.Arrays;

/** Panel loops for any JVM. */
public final class PlainPanelLoops implements PanelLoops {
  @Override
  public void stripCosts(float[] strip, float[] panel, float[] costs) {
    Arrays.fill(costs, 0);
    for (int index = 0; index < strip.length; index++) {
      addSquares(strip[index], panel, index / STRIP * PANEL, costs, index % STRIP * PANEL);
    }
  }

  @Override
  public void addMismatches(float[] strip, float[] panel, float[] penalties, float[] costs) {
    for (int index = 0; index < strip.length; index++) {
      int from = index / STRIP * PANEL;
      int to = index % STRIP * PANEL;
      for (int row = 0; row < PANEL; row++) {
        costs[to + row] += panel[from + row] == strip[index] ? 0 : penalties[index / STRIP];
      }
    }
  }

  @Override
  public void keepTwoLeast(float[] costs, int label, Leaders leaders) {
    for (int point = 0; point < STRIP; point++) {
      for (int row = 0; row < PANEL; row++) {
        float cost = costs[point * PANEL + row];
        if (cost < leaders.least[row]) {
          leaders.second[row] = leaders.least[row];
          leaders.least[row] = cost;
          leaders.labels[row] = label + point;
        } else if (cost < leaders.second[row]) {
          leaders.second[row] = cost;
        }
      }
    }
  }

  @Override
  public void rowCosts(float[] row, float[] panel, float[] costs) {
    Arrays.fill(costs, 0);
    for (int column = 0; column < row.length; column++) {
      addSquares(row[column], panel, column * PANEL, costs, 0);
    }
  }

  private static void addSquares(float value, float[] panel, int from, float[] costs, int to) {
    for (int row = 0; row < PANEL; row++) {
      float gap = panel[from + row] - value;
      costs[to + row] = addSquare(costs[to + row], gap);
    }
  }

  /** A float's square is exact in a double, so the two agree but for a rare second rounding. */
  private static float addSquare(float sum, float gap) {
    return Processor.FUSES ? Math.fma(gap, gap, sum) : (float) ((double) gap * gap + sum);
  }

  @Override
  public long within(float[] costs, int start, int limit, int[] limits) {
    long bits = 0;
    for (int row = 0; row < PANEL; row++) {
      if (Float.floatToRawIntBits(costs[start + row]) <= Math.max(limit, limits[row])) {
        bits |= 1L << row;
      }
    }
    return bits;
  }
}
