package sparkwright.kernel.large;

/**
 * Turns the terms of a cluster's sums into whole numbers, whose total is the same in any order. A
 * weight or a cost takes two of them, since clusters can differ in those by many powers of ten.
 *
 * @param rows bounds the number of terms in a sum
 * @param weight bounds their total weight
 * @param cost bounds one row's cost
 */
public record Grid(double rows, double weight, double cost) {
  /** Where a cluster's counts lie in its array. Its sums follow them. */
  public static final int DISTINCT = 0, SIZE = 1, WEIGHT = 2, COST = 4, COUNTS = 6;

  /** The power of two that takes a bound as near as is safe to the greatest long. */
  public static double stepsPerUnit(double bound) {
    return Math.scalb(1.0, 60 - Math.max(Math.getExponent(bound), -900));
  }

  public void count(long[] totals, double copies, double rowWeight, double rowCost) {
    totals[DISTINCT]++;
    totals[SIZE] += (long) copies;
    add(totals, WEIGHT, rowWeight * stepsPerUnit(weight));
    add(totals, COST, rowWeight * rowCost * stepsPerUnit(weight * cost));
  }

  public double weightOf(long[] totals) {
    return read(totals, WEIGHT) / stepsPerUnit(weight);
  }

  public double costOf(long[] totals) {
    return read(totals, COST) / stepsPerUnit(weight * cost);
  }

  private void add(long[] totals, int at, double steps) {
    long whole = (long) steps;
    totals[at] += whole;
    totals[at + 1] += (long) ((steps - whole) * stepsPerUnit(rows));
  }

  private double read(long[] totals, int at) {
    return totals[at] + totals[at + 1] / stepsPerUnit(rows);
  }
}
