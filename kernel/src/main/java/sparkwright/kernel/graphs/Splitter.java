package sparkwright.kernel.graphs;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkwright.kernel.blocks.Hashing;

/** Sorts runs of rows along the direction in which they spread most, so that they can be halved. */
public final class Splitter {
  private static final int PAIRS = 48;
  private static final int POWER_STEPS = 4;

  /** The row at each position. */
  public final int[] order;

  private final float[] values;
  private final int width;
  private final long[] keys;

  public Splitter(float[] values, int width) {
    this.values = values;
    this.width = width;
    order = IntStream.range(0, values.length / width).toArray();
    keys = new long[order.length];
  }

  /** Sorts the positions from {@code from} up to {@code to}, and returns the unit axis. */
  public float[] sort(int from, int to) {
    float[] axis = axis(from, to);
    for (int at = from; at < to; at++) {
      int bits = Float.floatToRawIntBits(place(values, order[at], axis, 0, width));
      // With its other bits flipped, a negative float compares as an int does.
      keys[at] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << Integer.SIZE | order[at];
    }
    Arrays.sort(keys, from, to);
    for (int at = from; at < to; at++) {
      order[at] = (int) keys[at];
    }
    return axis;
  }

  /** A row's dot product with the axis that starts at {@code axes[start]}. */
  public static float place(float[] values, int row, float[] axes, int start, int width) {
    double place = 0;
    for (int column = 0; column < width; column++) {
      place += (double) values[row * width + column] * axes[start + column];
    }
    return (float) place;
  }

  /** The main direction of random pairs. Each counts alike, so that outliers do not decide it. */
  private float[] axis(int from, int to) {
    double[][] directions = new double[PAIRS][width];
    double[] axis = new double[width];
    for (int pair = 0; pair < PAIRS && from < to; pair++) {
      int first = order[from + (int) (Hashing.uniform(from, pair, 0) * (to - from))];
      int second = order[from + (int) (Hashing.uniform(from, pair, 1) * (to - from))];
      for (int column = 0; column < width; column++) {
        directions[pair][column] =
            (double) values[first * width + column] - values[second * width + column];
      }
      addScaled(axis, 1, toUnitLength(directions[pair]));
    }
    for (int step = 0; step < POWER_STEPS; step++) {
      double[] next = new double[width];
      for (double[] direction : directions) {
        addScaled(next, dot(direction, axis), direction);
      }
      axis = toUnitLength(next);
    }
    float[] rounded = new float[width];
    for (int column = 0; column < width; column++) {
      rounded[column] = (float) axis[column];
    }
    return rounded;
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int column = 0; column < left.length; column++) {
      sum += left[column] * right[column];
    }
    return sum;
  }

  private static void addScaled(double[] target, double factor, double[] vector) {
    for (int column = 0; column < target.length; column++) {
      target[column] += factor * vector[column];
    }
  }

  private static double[] toUnitLength(double[] vector) {
    double length = Math.sqrt(dot(vector, vector));
    for (int column = 0; column < vector.length && length > 0; column++) {
      vector[column] /= length;
    }
    return vector;
  }
}
