package sparkwright.kernel.wire;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Property;

public class WireTest {
  public record Item(int count, long seed, double share, boolean flag) {}

  public record Whole(
      float[] floats,
      Item item,
      double[] doubles,
      int[] ints,
      List<Item> list,
      DoubleBuffer view) {}

  /** The fields of an {@link Item}, with two that have changed places. */
  public interface Swapped {
    record Item(long seed, int count, double share, boolean flag) {}
  }

  @Property
  void readsWhatItWrote(Random random) {
    Whole written = whole(random);
    Whole read = Wire.read(Wire.write(written), Whole.class);

    assertArrayEquals(written.floats, read.floats);
    assertArrayEquals(written.doubles, read.doubles);
    assertArrayEquals(written.ints, read.ints);
    assertEquals(
        List.of(written.item, written.list, written.view),
        List.of(read.item, read.list, read.view));
  }

  @Property
  void refusesBytesThatRunOutOrAreLeftOver(Random random) {
    byte[] bytes = Wire.write(whole(random));
    assertRefused(Arrays.copyOf(bytes, random.nextInt(bytes.length)), Whole.class, "ran out");
    assertRefused(Arrays.copyOf(bytes, bytes.length + 1), Whole.class, "left over");
  }

  @Test
  void refusesAMessageWhoseFieldsAreInAnotherOrder() {
    assertRefused(Wire.write(new Item(1, 2, 3, true)), Swapped.Item.class, "another message");
  }

  private static void assertRefused(byte[] bytes, Class<? extends Record> type, String reason) {
    var error = assertThrows(IllegalArgumentException.class, () -> Wire.read(bytes, type));
    assertTrue(error.getMessage().endsWith(reason), error.getMessage());
  }

  private static Whole whole(Random random) {
    float[] floats = new float[random.nextInt(4)];
    Arrays.fill(floats, random.nextFloat());
    return new Whole(
        floats,
        item(random),
        random.doubles(random.nextInt(4)).toArray(),
        random.ints(random.nextInt(4)).toArray(),
        random.ints(random.nextInt(3)).mapToObj(any -> item(random)).toList(),
        DoubleBuffer.wrap(random.doubles(random.nextInt(4)).toArray()));
  }

  private static Item item(Random random) {
    return new Item(
        random.nextInt(), random.nextLong(1L << 53), random.nextDouble(), random.nextBoolean());
  }
}
