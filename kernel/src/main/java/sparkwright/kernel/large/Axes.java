package sparkwright.kernel.large;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the directions in which some points spread most, by subspace iteration. */
final class Axes {
  /** Rough axes do: they decide how much is skipped, and never what an exact search finds. */
  private static final int MOST_POINTS = 1024;

  private static final int ITERATIONS = 2;

  /** A vector that has shrunk to this share of its length lay in the span of the earlier ones. */
  private static final double DEPENDENT = 1e-4;

  private Axes() {}

  /**
   * The fewest orthonormal axes that hold a share of the spread of centred points, or none if that
   * takes more than {@code most}.
   */
  static float[][] holding(double share, float[][] all, int width, int most) {
    float[][] points = new float[Math.min(all.length, MOST_POINTS)][];
    Arrays.setAll(points, at -> all[(int) ((long) at * all.length / points.length)]);
    Panels byPoint = new Panels(points, width);
    Panels byColumn = new Panels(transposed(points, width), points.length);
    float[][] axes = Arrays.copyOf(points, Math.min(most, points.length));
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      axes = orthonormal(byColumn.times(byPoint.times(axes)), width);
    }

    double left = share * Arrays.stream(points).mapToDouble(it -> squares(it, width)).sum();
    float[][] coordinates = byPoint.times(axes);
    for (int axis = 0; axis < axes.length; axis++) {
      left -= squares(coordinates[axis], points.length);
      if (left <= 0) {
        return Arrays.copyOf(axes, axis + 1);
      }
    }
    return new float[0][];
  }

  static double squares(float[] values, int length) {
    double even = 0, odd = length % 2 == 0 ? 0 : (double) values[length - 1] * values[length - 1];
    for (int at = 1; at < length; at += 2) {
      even += (double) values[at - 1] * values[at - 1];
      odd += (double) values[at] * values[at];
    }
    return even + odd;
  }

  private static float[][] transposed(float[][] points, int width) {
    float[][] columns = new float[width][points.length];
    for (int point = 0; point < points.length; point++) {
      for (int column = 0; column < width; column++) {
        columns[column][point] = points[point][column];
      }
    }
    return columns;
  }

  /** Gram and Schmidt's method, in doubles, so that only the last rounding spoils the angles. */
  private static float[][] orthonormal(float[][] vectors, int width) {
    List<double[]> exact = new ArrayList<>();
    List<float[]> axes = new ArrayList<>();
    for (float[] vector : vectors) {
      double[] rest = new double[width];
      Arrays.setAll(rest, column -> vector[column]);
      for (double[] axis : exact) {
        subtract(rest, dot(rest, axis), axis);
      }
      double length = Math.sqrt(dot(rest, rest));
      if (length > DEPENDENT * Math.sqrt(squares(vector, width))) {
        float[] axis = new float[width];
        for (int column = 0; column < width; column++) {
          rest[column] /= length;
          axis[column] = (float) rest[column];
        }
        exact.add(rest);
        axes.add(axis);
      }
    }
    return axes.toArray(float[][]::new);
  }

  private static void subtract(double[] from, double times, double[] axis) {
    for (int column = 0; column < from.length; column++) {
      from[column] -= times * axis[column];
    }
  }

  /** Four sums grow side by side, so that none waits for its last term. */
  private static double dot(double[] left, double[] right) {
    double a = 0, b = 0, c = 0, d = 0;
    int column = 0;
    for (; column + 4 <= left.length; column += 4) {
      a += left[column] * right[column];
      b += left[column + 1] * right[column + 1];
      c += left[column + 2] * right[column + 2];
      d += left[column + 3] * right[column + 3];
    }
    for (; column < left.length; column++) {
      a += left[column] * right[column];
    }
    return a + b + (c + d);
  }
}
