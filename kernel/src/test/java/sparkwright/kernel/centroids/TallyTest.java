package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.wire.Results;

class TallyTest {
  @Property
  void holdsWhatASortedMapWouldAsItGrows(Random random) {
    Tally tally = new Tally();
    Map<Long, Double> expected = new TreeMap<>();
    int bins = 1 << random.nextInt(12);
    for (int left = random.nextInt(5000); left > 0; left--) {
      long key = Tally.key(random.nextInt(3) * 1_000_000, random.nextInt(bins));
      double weight = random.nextInt(5);
      tally.add(key, weight, 2 * weight);
      expected.merge(key, weight, Double::sum);
    }

    Results.Tally found = tally.toResult();
    assertArrayEquals(expected.keySet().stream().mapToDouble(key -> key).toArray(), found.keys());
    assertArrayEquals(
        expected.values().stream().mapToDouble(weight -> weight).toArray(), found.weights());
    assertArrayEquals(
        expected.values().stream().mapToDouble(weight -> 2 * weight).toArray(), found.sums());
  }

  @Test
  void aKeyKeepsTheLargestCellAndBin() {
    long key = Tally.key(Integer.MAX_VALUE, (1 << 21) - 1);
    assertEquals(Integer.MAX_VALUE, Tally.cell(key));
    assertEquals((1 << 21) - 1, Tally.bin(key));
  }

  @Test
  void offsetsFallInEightBinsToEachPowerOfTwo() {
    for (int exponent = -1074; exponent < 1024; exponent++) {
      for (double digits : new double[] {1, Math.nextDown(1.125), 1.125, 1.5, Math.nextDown(2.0)}) {
        double offset = Math.scalb(digits, exponent);
        assertEquals(Naive.offsetBin(offset), Tally.offsetBin(offset));
        assertEquals(Naive.offsetBin(-offset), Tally.offsetBin(-offset));
      }
    }
    assertEquals(1 << 14, Tally.offsetBin(0.0));
    assertEquals(1 << 14, Tally.offsetBin(-0.0));
  }
}
