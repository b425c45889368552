package sparkwright.kernel.large;

import java.nio.FloatBuffer;
import java.util.Arrays;
import sparkwright.kernel.loops.DotLoops;

/**
 * Centres prepared for a {@link Search}, which any number of threads may share.
 *
 * <p>A point's head is its part along the few axes in which the centres spread most, and its tail
 * is the rest. A row x and a centre c have x·c = head·head + tail·tail, and the last term is at most
 * the product of the tails' lengths. So one short dot product bounds their cost from below.
 */
public final class CentreIndex {
  /**
   * How much a search may skip.
   *
   * @param headShare the share of the centres' spread that the heads hold
   * @param tailCosine the greatest cosine that two tails are taken to have: 1 makes it exact
   */
  public record Skipping(double headShare, double tailCosine) {}

  private static final int MOST_AXES = 256;

  final int count;
  final int width;
  final Skipping skipping;

  /** The length of a head. It is the whole width where no few axes would save work. */
  final int depth;

  /** Bounds the error of floats in a cost, as a share of the two points' squared lengths. */
  final double rounding;

  /** The centres as {@link #shift} gives them. */
  final float[][] shifted;

  /** Null where a head is the whole point. */
  final Panels axes;

  /** For each centre: -2 times its head, -2 times its tail's length, and its squared length. */
  final Panels heads;

  private final float[] centres;
  private final double[] origin;
  private final double unit;
  private CentreIndex whole;

  public CentreIndex(float[] centres, int width, Skipping skipping) {
    this.centres = centres;
    this.width = width;
    count = centres.length / width;
    this.skipping = skipping;
    origin = new double[width];
    for (int centre = 0; centre < count; centre++) {
      for (int column = 0; column < width; column++) {
        origin[column] += centres[centre * width + column];
      }
    }
    Arrays.setAll(origin, column -> origin[column] / count);
    unit = Math.scalb(1.0, -Math.getExponent(Math.max(reach(), Float.MIN_VALUE)));
    shifted = new float[count][DotLoops.padded(width)];
    for (int centre = 0; centre < count; centre++) {
      shift(centre(centre), shifted[centre]);
    }

    // A head of h values costs h * (width + count) terms a row, which must be well under the whole.
    int most = (int) Math.min(MOST_AXES, 0.6 * count * width / (count + width));
    boolean mayPay = most >= DotLoops.PANEL / 2 && skipping.headShare() < 1;
    float[][] found = mayPay ? Axes.holding(skipping.headShare(), shifted, width, most) : null;
    axes = mayPay && found.length > 0 ? new Panels(found, width) : null;
    depth = axes == null ? width : found.length;
    rounding = (axes == null ? 4 : 4 + 2 * Math.sqrt(depth)) * (width + 8) * 0x1p-24;
    heads = new Panels(centreHeads(), depth + 2);
  }

  boolean isOf(FloatBuffer values, int otherWidth, Skipping other) {
    return width == otherWidth && skipping.equals(other) && values.equals(FloatBuffer.wrap(centres));
  }

  /** The same centres, with heads that are whole points. */
  synchronized CentreIndex whole() {
    whole = whole == null ? new CentreIndex(centres, width, new Skipping(1, 1)) : whole;
    return whole;
  }

  private double reach() {
    double reach = 0;
    for (int centre = 0; centre < count; centre++) {
      for (int column = 0; column < width; column++) {
        double gap = Math.abs(centres[centre * width + column] - origin[column]);
        reach = gap > reach ? gap : reach;
      }
    }
    return reach;
  }

  private float[][] centreHeads() {
    float[][] projected = axes == null ? shifted : axes.times(shifted);
    float[][] all = new float[count][depth + 2];
    for (int centre = 0; centre < count; centre++) {
      double squares = Axes.squares(shifted[centre], width);
      for (int axis = 0; axis < depth; axis++) {
        all[centre][axis] = -2 * projected[centre][axis];
      }
      all[centre][depth] = (float) (-2 * tailLength(squares, projected[centre]));
      all[centre][depth + 1] = (float) squares;
    }
    return all;
  }

  /** Errs toward too long a tail. */
  double tailLength(double squares, float[] head) {
    return axes == null
        ? 0
        : Math.sqrt(Math.max(0, squares * (1 + rounding) - Axes.squares(head, depth)));
  }

  /** Moves a point among centres that lie about 0 and reach about 1, where floats serve best. */
  void shift(double[] point, float[] into) {
    for (int column = 0; column < width; column++) {
      into[column] = (float) ((point[column] - origin[column]) * unit);
    }
  }

  double[] centre(int centre) {
    double[] values = new double[width];
    for (int column = 0; column < width; column++) {
      values[column] = centres[centre * width + column];
    }
    return values;
  }

  /** In doubles and in column order, as on the client. */
  double exactCost(double[] row, int centre) {
    double cost = 0;
    for (int column = 0; column < width; column++) {
      double gap = row[column] - centres[centre * width + column];
      cost += gap * gap;
    }
    return cost;
  }
}
