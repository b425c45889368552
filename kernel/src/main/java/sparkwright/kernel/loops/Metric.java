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
}
