package sparkwright.kernel.loops;

/**
 * The loops that a pass spends its time in. Every implementation gives the same bits: terms are
 * added in column order and never fused, so that the client breaks ties as Spark does.
 */
public interface Loops {
  Loops PLAIN = new PlainLoops();

  /** Vector loops where the JVM has the module. Their class is not loaded where it has not. */
  Loops WIDEST =
      ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent()
          ? VectorLoops.whereSupported()
          : PLAIN;

  /** Less work than this is done before the Vector API has even loaded. */
  int LEAST_VALUES_FOR_VECTORS = 1 << 16;

  /** Loops for one thread. */
  static Loops forValues(long values) {
    return values < LEAST_VALUES_FOR_VECTORS ? PLAIN : new RacingLoops();
  }

  /** Doubles handled by one instruction. */
  int lanes();

  /** Sets each row's cost to the point that starts at {@code points[start]}. */
  void costs(Tile tile, Metric metric, double[] points, int start, double[] costs);

  /** Where a cost is under the best so far, takes it and the label. */
  void keepLower(int rows, double[] costs, double label, double[] best, double[] labels);
}
