package sparkwright.kernel.blocks;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;

/** Numbers, stored as floats if that changes none of them. One of the two buffers is empty. */
public record Values(DoubleBuffer doubles, FloatBuffer floats) {
  /** Floats are widened this many at a time, which stay in the processor's cache. */
  private static final int RUN = 1024;

  /** The first numbers of an array, which it may keep. */
  public static Values of(double[] numbers, int length) {
    if (!areFloats(numbers, length)) {
      return new Values(DoubleBuffer.wrap(numbers, 0, length), FloatBuffer.allocate(0));
    }
    return new Values(DoubleBuffer.allocate(0), FloatBuffer.wrap(narrow(numbers, length)));
  }

  /** The array if it is long enough, and else a new one with room for a little more. */
  static double[] withRoom(double[] array, int length) {
    return array.length >= length ? array : new double[Math.addExact(length, length / 16)];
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

  private static boolean areFloats(double[] numbers, int length) {
    for (int index = 0; index < length; index++) {
      double number = numbers[index];
      if ((float) number != number && !Double.isNaN(number)) {
        return false;
      }
    }
    return true;
  }

  private static float[] narrow(double[] numbers, int length) {
    float[] narrow = new float[length];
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
