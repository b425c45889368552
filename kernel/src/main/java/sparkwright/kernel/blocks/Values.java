package sparkwright.kernel.blocks;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** Numbers, stored as floats if that changes none of them. One of the two buffers is empty. */
public record Values(DoubleBuffer doubles, FloatBuffer floats) {
  /** Floats are widened this many at a time, which stay in the processor's cache. */
  private static final int RUN = 1024;

  /** It may keep the array, which must not change afterwards. */
  public static Values of(double[] numbers) {
    if (!areFloats(numbers)) {
      return new Values(DoubleBuffer.wrap(numbers), FloatBuffer.allocate(0));
    }
    return new Values(DoubleBuffer.allocate(0), FloatBuffer.wrap(narrow(numbers)));
  }

  public int length() {
    return doubles.limit() + floats.limit();
  }

  /** Copies {@code count} numbers, from {@code first} on, to {@code target[start]} and on. */
  public void copy(int first, double[] target, int start, int count) {
    if (floats.limit() == 0) {
      doubles.get(first, target, start, count);
      return;
    }
    float[] run = new float[Math.min(count, RUN)];
    for (int done = 0; done < count; done += RUN) {
      int length = Math.min(RUN, count - done);
      floats.get(first + done, run, 0, length);
      widen(run, length, target, start + done);
    }
  }

  private static boolean areFloats(double[] numbers) {
    for (double number : numbers) {
      if ((float) number != number && !Double.isNaN(number)) {
        return false;
      }
    }
    return true;
  }

  private static float[] narrow(double[] numbers) {
    float[] narrow = new float[numbers.length];
    for (int index = 0; index < narrow.length; index++) {
      narrow[index] = (float) numbers[index];
    }
    return narrow;
  }

  private static void widen(float[] run, int length, double[] target, int start) {
    for (int index = 0; index < length; index++) {
      target[start + index] = run[index];
    }
  }
}
