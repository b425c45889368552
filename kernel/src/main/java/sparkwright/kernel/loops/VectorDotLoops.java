package sparkwright.kernel.loops;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * SIMD dot loops. Four rows meet two vectors of points at once, so each value that is loaded serves
 * several sums. With six rows the JIT runs out of AVX2's sixteen registers, and takes twice as long.
 */
public final class VectorDotLoops implements DotLoops {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  static DotLoops whereSupported() {
    return PANEL % (2 * LANES) == 0 ? new VectorDotLoops() : new PlainDotLoops();
  }

  @Override
  public void stripProducts(
      float[][] rows, int first, float[] panel, float[][] products, int start) {
    for (int point = 0; point < PANEL; point += 2 * LANES) {
      tile(rows, first, panel, point, products, start + point);
    }
  }

  private static void tile(
      float[][] rows, int first, float[] panel, int point, float[][] products, int to) {
    float[] row0 = rows[first], row1 = rows[first + 1];
    float[] row2 = rows[first + 2], row3 = rows[first + 3];
    FloatVector low0 = FloatVector.zero(SPECIES);
    FloatVector low1 = low0, low2 = low0, low3 = low0;
    FloatVector high0 = low0, high1 = low0, high2 = low0, high3 = low0;
    for (int column = 0; column < panel.length / PANEL; column++) {
      FloatVector low = FloatVector.fromArray(SPECIES, panel, column * PANEL + point);
      FloatVector high = FloatVector.fromArray(SPECIES, panel, column * PANEL + point + LANES);
      FloatVector value = FloatVector.broadcast(SPECIES, row0[column]);
      low0 = value.fma(low, low0);
      high0 = value.fma(high, high0);
      value = FloatVector.broadcast(SPECIES, row1[column]);
      low1 = value.fma(low, low1);
      high1 = value.fma(high, high1);
      value = FloatVector.broadcast(SPECIES, row2[column]);
      low2 = value.fma(low, low2);
      high2 = value.fma(high, high2);
      value = FloatVector.broadcast(SPECIES, row3[column]);
      low3 = value.fma(low, low3);
      high3 = value.fma(high, high3);
    }
    low0.intoArray(products[first], to);
    high0.intoArray(products[first], to + LANES);
    low1.intoArray(products[first + 1], to);
    high1.intoArray(products[first + 1], to + LANES);
    low2.intoArray(products[first + 2], to);
    high2.intoArray(products[first + 2], to + LANES);
    low3.intoArray(products[first + 3], to);
    high3.intoArray(products[first + 3], to + LANES);
  }

  @Override
  public void rowProducts(float[] row, float[] panel, float[] products, int start) {
    for (int point = 0; point < PANEL; point += 2 * LANES) {
      FloatVector low = FloatVector.zero(SPECIES);
      FloatVector high = low;
      for (int column = 0; column < panel.length / PANEL; column++) {
        FloatVector value = FloatVector.broadcast(SPECIES, row[column]);
        low = value.fma(load(panel, column * PANEL + point), low);
        high = value.fma(load(panel, column * PANEL + point + LANES), high);
      }
      low.intoArray(products, start + point);
      high.intoArray(products, start + point + LANES);
    }
  }

  @Override
  public float cost(float[] left, float[] right, float[] sums) {
    for (int lane = 0; lane < PANEL / 2; lane += LANES) {
      FloatVector low = FloatVector.zero(SPECIES);
      FloatVector high = low;
      for (int step = 0; step < left.length / PANEL; step++) {
        int at = step * PANEL + lane;
        FloatVector lowGap = load(left, at).sub(load(right, at));
        FloatVector highGap = load(left, at + PANEL / 2).sub(load(right, at + PANEL / 2));
        low = lowGap.fma(lowGap, low);
        high = highGap.fma(highGap, high);
      }
      low.add(high).intoArray(sums, lane);
    }
    return DotLoops.total(sums);
  }

  @Override
  public float least(float[] values) {
    FloatVector low = FloatVector.broadcast(SPECIES, Float.POSITIVE_INFINITY);
    FloatVector high = low;
    for (int at = 0; at < values.length; at += 2 * LANES) {
      // A blend is faster than Java's minimum, which must look for NaN and negative zero.
      FloatVector first = load(values, at);
      FloatVector second = load(values, at + LANES);
      low = low.blend(first, first.lt(low));
      high = high.blend(second, second.lt(high));
    }
    return low.min(high).reduceLanes(VectorOperators.MIN);
  }

  @Override
  public int nextWithin(float[] values, int from, float limit) {
    FloatVector limits = FloatVector.broadcast(SPECIES, limit);
    for (int start = from / LANES * LANES; start < values.length; start += LANES) {
      if (load(values, start).compare(VectorOperators.LE, limits).anyTrue()) {
        for (int at = Math.max(start, from); at < start + LANES; at++) {
          if (values[at] <= limit) {
            return at;
          }
        }
      }
    }
    return values.length;
  }

  private static FloatVector load(float[] values, int start) {
    return FloatVector.fromArray(SPECIES, values, start);
  }
}
