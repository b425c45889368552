package sparkwright.kernel.blocks;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import sparkwright.kernel.support.Property;

class KeysTest {
  @Property
  void sortsAsTheJdkDoes(Random random) {
    long[] keys = new long[random.nextInt(3000)];
    // Values of few bits repeat, and those of all 32 may be negative.
    int dropped = random.nextInt(Integer.SIZE);
    Arrays.setAll(keys, row -> Keys.of(random.nextInt() >> dropped, row));
    int count = random.nextInt(keys.length + 1);
    long[] expected = Arrays.stream(keys, 0, count).sorted().toArray();
    assertArrayEquals(expected, Arrays.copyOf(Keys.sorted(keys, count), count));
  }
}
