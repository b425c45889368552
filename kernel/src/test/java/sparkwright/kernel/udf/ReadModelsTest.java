package sparkwright.kernel.udf;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ReadModelsTest {
  @Test
  void modelsThatTakeTurnsAreEachReadOnce() {
    ReadModels<Integer> models = new ReadModels<>();
    AtomicInteger reads = new AtomicInteger();
    for (int row = 0; row < 30; row++) {
      int model = models.get(new byte[] {(byte) (row % 3)}, reads::getAndIncrement);
      assertEquals(row % 3, model);
    }
    assertEquals(3, reads.get());
  }
}
