package sparkwright.kernel.loops;

/** Dot loops for any JVM. Several sums grow side by side, so that none waits for its last term. */
public final class PlainDotLoops implements DotLoops {
  @Override
  public void stripProducts(
      float[][] rows, int first, float[] panel, float[][] products, int start) {
    for (int row = first; row < first + STRIP; row++) {
      rowProducts(rows[row], panel, products[row], start);
    }
  }

  @Override
  public void rowProducts(float[] row, float[] panel, float[] products, int start) {
    for (int point = 0; point < PANEL; point += 8) {
      float a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
      for (int column = 0; column < panel.length / PANEL; column++) {
        float value = row[column];
        int at = column * PANEL + point;
        a = fused(value, panel[at], a);
        b = fused(value, panel[at + 1], b);
        c = fused(value, panel[at + 2], c);
        d = fused(value, panel[at + 3], d);
        e = fused(value, panel[at + 4], e);
        f = fused(value, panel[at + 5], f);
        g = fused(value, panel[at + 6], g);
        h = fused(value, panel[at + 7], h);
      }
      int to = start + point;
      products[to] = a;
      products[to + 1] = b;
      products[to + 2] = c;
      products[to + 3] = d;
      products[to + 4] = e;
      products[to + 5] = f;
      products[to + 6] = g;
      products[to + 7] = h;
    }
  }

  @Override
  public float cost(float[] left, float[] right, float[] sums) {
    for (int lane = 0; lane < PANEL / 2; lane++) {
      float low = 0, high = 0;
      for (int at = lane; at < left.length; at += PANEL) {
        float lowGap = left[at] - right[at];
        float highGap = left[at + PANEL / 2] - right[at + PANEL / 2];
        low = fused(lowGap, lowGap, low);
        high = fused(highGap, highGap, high);
      }
      sums[lane] = low + high;
    }
    return DotLoops.total(sums);
  }

  @Override
  public float least(float[] values) {
    float least = Float.POSITIVE_INFINITY;
    for (float value : values) {
      if (value < least) {
        least = value;
      }
    }
    return least;
  }

  @Override
  public int nextWithin(float[] values, int from, float limit) {
    int at = from;
    while (at < values.length && !(values[at] <= limit)) {
      at++;
    }
    return at;
  }

  /** A product of floats is exact in a double, so the two agree but for a rare second rounding. */
  private static float fused(float left, float right, float sum) {
    return Processor.FUSES ? Math.fma(left, right, sum) : (float) ((double) left * right + sum);
  }
}
