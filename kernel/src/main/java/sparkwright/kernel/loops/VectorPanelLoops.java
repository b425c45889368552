package sparkwright.kernel.loops;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * SIMD panel loops. Four rows meet two vectors of rows at once: the eight sums stay in
 * registers, even among AVX2's sixteen, and each value that is loaded serves several of them.
 */
public final class VectorPanelLoops implements PanelLoops {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final VectorSpecies<Integer> INTEGERS = SPECIES.withLanes(int.class);

  /** 1, 2, 4 and so on. */
  private static final int[] LANE_BITS = IntStream.range(0, LANES).map(lane -> 1 << lane).toArray();

  static PanelLoops whereSupported() {
    return PANEL % (4 * LANES) == 0 ? new VectorPanelLoops() : new PlainPanelLoops();
  }

  @Override
  public void stripCosts(float[] strip, float[] panel, float[] costs) {
    for (int row = 0; row < PANEL; row += 2 * LANES) {
      tileCosts(strip, panel, row, costs);
    }
  }

  private static void tileCosts(float[] strip, float[] panel, int row, float[] costs) {
    FloatVector low0 = FloatVector.zero(SPECIES);
    FloatVector low1 = low0, low2 = low0, low3 = low0;
    FloatVector high0 = low0, high1 = low0, high2 = low0, high3 = low0;
    for (int column = 0; column < strip.length / STRIP; column++) {
      int at = column * STRIP;
      int from = column * PANEL + row;
      FloatVector low = load(panel, from);
      FloatVector high = load(panel, from + LANES);
      FloatVector value = FloatVector.broadcast(SPECIES, strip[at]);
      low0 = addSquare(low0, low.sub(value));
      high0 = addSquare(high0, high.sub(value));
      value = FloatVector.broadcast(SPECIES, strip[at + 1]);
      low1 = addSquare(low1, low.sub(value));
      high1 = addSquare(high1, high.sub(value));
      value = FloatVector.broadcast(SPECIES, strip[at + 2]);
      low2 = addSquare(low2, low.sub(value));
      high2 = addSquare(high2, high.sub(value));
      value = FloatVector.broadcast(SPECIES, strip[at + 3]);
      low3 = addSquare(low3, low.sub(value));
      high3 = addSquare(high3, high.sub(value));
    }
    low0.intoArray(costs, row);
    high0.intoArray(costs, row + LANES);
    low1.intoArray(costs, PANEL + row);
    high1.intoArray(costs, PANEL + row + LANES);
    low2.intoArray(costs, 2 * PANEL + row);
    high2.intoArray(costs, 2 * PANEL + row + LANES);
    low3.intoArray(costs, 3 * PANEL + row);
    high3.intoArray(costs, 3 * PANEL + row + LANES);
  }

  @Override
  public void addMismatches(float[] strip, float[] panel, float[] penalties, float[] costs) {
    for (int row = 0; row < PANEL; row += LANES) {
      FloatVector sum0 = load(costs, row);
      FloatVector sum1 = load(costs, PANEL + row);
      FloatVector sum2 = load(costs, 2 * PANEL + row);
      FloatVector sum3 = load(costs, 3 * PANEL + row);
      for (int column = 0; column < penalties.length; column++) {
        FloatVector codes = load(panel, column * PANEL + row);
        FloatVector penalty = FloatVector.broadcast(SPECIES, penalties[column]);
        sum0 = addMismatch(sum0, codes, strip[column * STRIP], penalty);
        sum1 = addMismatch(sum1, codes, strip[column * STRIP + 1], penalty);
        sum2 = addMismatch(sum2, codes, strip[column * STRIP + 2], penalty);
        sum3 = addMismatch(sum3, codes, strip[column * STRIP + 3], penalty);
      }
      sum0.intoArray(costs, row);
      sum1.intoArray(costs, PANEL + row);
      sum2.intoArray(costs, 2 * PANEL + row);
      sum3.intoArray(costs, 3 * PANEL + row);
    }
  }

  private static FloatVector addMismatch(
      FloatVector sum, FloatVector codes, float code, FloatVector penalty) {
    FloatVector other = FloatVector.broadcast(SPECIES, code);
    return sum.blend(sum.add(penalty), codes.compare(VectorOperators.NE, other));
  }

  @Override
  public void keepTwoLeast(float[] costs, int label, Leaders leaders) {
    for (int point = 0; point < STRIP; point++) {
      keepTwoLeast(costs, point * PANEL, label + point, leaders);
    }
  }

  private static void keepTwoLeast(float[] costs, int start, float label, Leaders leaders) {
    FloatVector newLabel = FloatVector.broadcast(SPECIES, label);
    for (int row = 0; row < PANEL; row += LANES) {
      FloatVector cost = load(costs, start + row);
      FloatVector least = load(leaders.least, row);
      FloatVector second = load(leaders.second, row);
      VectorMask<Float> leads = cost.lt(least);
      second.blend(cost, cost.lt(second)).blend(least, leads).intoArray(leaders.second, row);
      least.blend(cost, leads).intoArray(leaders.least, row);
      load(leaders.labels, row).blend(newLabel, leads).intoArray(leaders.labels, row);
    }
  }

  @Override
  public void rowCosts(float[] values, float[] panel, float[] costs) {
    for (int row = 0; row < PANEL; row += 4 * LANES) {
      FloatVector sum0 = FloatVector.zero(SPECIES);
      FloatVector sum1 = sum0, sum2 = sum0, sum3 = sum0;
      for (int column = 0; column < values.length; column++) {
        int from = column * PANEL + row;
        FloatVector value = FloatVector.broadcast(SPECIES, values[column]);
        sum0 = addSquare(sum0, load(panel, from).sub(value));
        sum1 = addSquare(sum1, load(panel, from + LANES).sub(value));
        sum2 = addSquare(sum2, load(panel, from + 2 * LANES).sub(value));
        sum3 = addSquare(sum3, load(panel, from + 3 * LANES).sub(value));
      }
      sum0.intoArray(costs, row);
      sum1.intoArray(costs, row + LANES);
      sum2.intoArray(costs, row + 2 * LANES);
      sum3.intoArray(costs, row + 3 * LANES);
    }
  }

  @Override
  public long within(float[] costs, int start, int limit, int[] limits) {
    IntVector least = IntVector.broadcast(INTEGERS, limit);
    long bits = 0;
    for (int row = 0; row < PANEL; row += LANES) {
      IntVector cost = load(costs, start + row).reinterpretAsInts();
      IntVector most = IntVector.fromArray(INTEGERS, limits, row).max(least);
      VectorMask<Integer> hits = cost.compare(VectorOperators.LE, most);
      if (hits.anyTrue()) {
        // Java 17 has no instruction for a mask's toLong.
        IntVector laneBits = IntVector.fromArray(INTEGERS, LANE_BITS, 0);
        bits |= (long) laneBits.reduceLanes(VectorOperators.OR, hits) << row;
      }
    }
    return bits;
  }

  private static FloatVector addSquare(FloatVector sum, FloatVector gap) {
    return gap.fma(gap, sum);
  }

  private static FloatVector load(float[] values, int start) {
    return FloatVector.fromArray(SPECIES, values, start);
  }
}
