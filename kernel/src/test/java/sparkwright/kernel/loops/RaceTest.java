package sparkwright.kernel.loops;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

class RaceTest {
  private static final int PLAIN_TIME = 100;
  private static final int CALLS = 100_000;

  private long now;
  private final Race<String> race = new Race<>("plain", "vector", () -> now);

  /** Makes many calls, and gives the share of their time that the vector form took. */
  private double vectorShare(int vectorTime) {
    long start = now;
    double inVectors = 0;
    for (int call = 0; call < CALLS; call++) {
      boolean isVector = race.start().equals("vector");
      inVectors += isVector ? vectorTime : 0;
      now += isVector ? vectorTime : PLAIN_TIME;
      race.stop();
    }
    return inVectors / (now - start);
  }

  @Test
  void followsTheVectorFormAsItIsCompiledAndDiscarded() {
    assertEquals(0.25, vectorShare(100 * PLAIN_TIME), 0.01);
    assertTrue(vectorShare(PLAIN_TIME / 2) > 0.98);
    assertTrue(vectorShare(100 * PLAIN_TIME) < 0.4);
    assertEquals(0.25, vectorShare(10 * PLAIN_TIME), 0.02);
  }

  @Test
  void recoversFromAPauseDuringTheVectorTrial() {
    race.start();
    now += PLAIN_TIME;
    race.stop();
    race.start();
    now += 1_000_000 * PLAIN_TIME;
    race.stop();
    assertTrue(vectorShare(PLAIN_TIME / 2) > 0.9);
  }
}
