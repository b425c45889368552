package sparkwright.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class RaceTest {
  private static final int PLAIN_TIME = 10;

  private long now;
  private final Race<String> race = new Race<>("plain", "vector", () -> now);

  private int vectorCallsInOnePeriod(int vectorTime) {
    int vectorCalls = 0;
    for (int call = 0; call < Race.PERIOD; call++) {
      boolean isVector = race.start().equals("vector");
      vectorCalls += isVector ? 1 : 0;
      now += isVector ? vectorTime : PLAIN_TIME;
      race.finish();
    }
    return vectorCalls;
  }

  @Test
  void followsTheVectorFormAsItIsCompiledAndDiscarded() {
    assertEquals(1, vectorCallsInOnePeriod(100 * PLAIN_TIME));
    assertEquals(Race.PERIOD - 1, vectorCallsInOnePeriod(PLAIN_TIME / 2));
    assertEquals(1, vectorCallsInOnePeriod(100 * PLAIN_TIME));
  }
}
