package sparkwright.kernel.loops;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkwright.kernel.loops.DotLoops.PANEL;
import static sparkwright.kernel.loops.DotLoops.STRIP;

import java.util.Arrays;
import java.util.Random;
import sparkwright.kernel.support.Property;

class DotLoopsTest {
  private static final DotLoops PLAIN = new PlainDotLoops();
  private static final DotLoops VECTOR = VectorDotLoops.whereSupported();

  private static float[] floats(Random random, int length) {
    float[] values = new float[length];
    for (int at = 0; at < length; at++) {
      values[at] = (float) random.nextGaussian();
    }
    return values;
  }

  @Property
  void bothFormsGiveTheSameProducts(Random random) {
    int width = 1 + random.nextInt(40);
    float[][] rows = new float[STRIP][];
    Arrays.setAll(rows, row -> floats(random, width));
    float[] panel = floats(random, PANEL * width);
    float[][] plain = new float[STRIP][2 * PANEL], vector = new float[STRIP][2 * PANEL];
    PLAIN.stripProducts(rows, 0, panel, plain, PANEL);
    VECTOR.stripProducts(rows, 0, panel, vector, PANEL);
    assertArrayEquals(plain, vector);
    VECTOR.rowProducts(rows[1], panel, vector[0], PANEL);
    assertArrayEquals(plain[1], vector[0]);
  }

  @Property
  void bothFormsMeasureAndScanAlike(Random random) {
    int length = PANEL * (1 + random.nextInt(5));
    float[] left = floats(random, length), right = floats(random, length);
    assertEquals(PLAIN.cost(left, right, new float[PANEL]), VECTOR.cost(left, right, new float[PANEL]));
    assertEquals(PLAIN.least(left), VECTOR.least(left));
    int from = random.nextInt(length + 1);
    assertEquals(PLAIN.nextWithin(left, from, -2), VECTOR.nextWithin(left, from, -2));
  }
}
