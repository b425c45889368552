package sparkwright.kernel.large;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import sparkwright.kernel.loops.DotLoops;
import sparkwright.kernel.support.Property;

class WardTest {
  @Property
  void alwaysMakesTheCheapestMerge(Random random) {
    int count = 1 + random.nextInt(40);
    float[][] centres = new float[count][DotLoops.PANEL];
    double[] places = new double[count];
    double[] weights = random.doubles(count, 0.1, 10).toArray();
    for (int at = 0; at < count; at++) {
      places[at] = centres[at][0] = random.nextInt(100);
    }
    Ward ward = new Ward(centres, weights);
    for (int merge = 0; merge < count - 1; merge++) {
      double least = Double.POSITIVE_INFINITY;
      for (int one = 0; one < count; one++) {
        for (int other = 0; other < one; other++) {
          least = Math.min(least, added(places, weights, one, other));
        }
      }
      int from = ward.from[merge], into = ward.into[merge];
      assertEquals(least, ward.costs[merge], 1e-3 * (1 + least));
      assertEquals(least, added(places, weights, from, into), 1e-3 * (1 + least));
      weights[into] += weights[from];
      places[into] += weights[from] / weights[into] * (places[from] - places[into]);
      weights[from] = 0;
    }
  }

  private static double added(double[] places, double[] weights, int one, int other) {
    double product = weights[one] * weights[other];
    double gap = places[one] - places[other];
    return product == 0 ? Double.POSITIVE_INFINITY : product / (weights[one] + weights[other]) * gap * gap;
  }
}
