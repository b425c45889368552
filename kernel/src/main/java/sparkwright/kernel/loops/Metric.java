package sparkwright.kernel.loops;

/**
 * The cost between two rows: the sum of |a - b|^exponent over the first {@code numbers} columns,
 * plus a mismatch cost for each later column whose codes differ.
 *
 * @param talliesNumbers whether the centre update needs the numeric columns' distribution
 */
public record Metric(int numbers, double exponent, double[] mismatchCosts, boolean talliesNumbers) {
  public int width() {
    return numbers + mismatchCosts.length;
  }

  /** The root of a cost, which obeys the triangle inequality. */
  public double length(double cost) {
    return exponent == 2 ? Math.sqrt(cost) : Math.pow(cost, 1 / exponent);
  }

  /** The most that two lengths, end to end, can cost. It is widened by more than rounding. */
  public double costOfBoth(double first, double second) {
    return Math.pow((first + second) * (1 + 1e-9), exponent);
  }
}
