package sparkwright.kernel.loops;

import java.util.Arrays;

/**
 * Finds out when the JIT has compiled the vector form of the dot loops, which until then is up to a
 * hundred times slower than the plain one. The calls of a search differ too much in size for a
 * {@link Race}, so both forms are timed on one small exercise, which also gets them compiled.
 */
final class DotTrial {
  private static final DotLoops PLAIN = new PlainDotLoops();
  private static final DotLoops WIDEST =
      Loops.WIDEST.lanes() > 1 && Processor.FUSES ? VectorDotLoops.whereSupported() : PLAIN;

  /** After this long in trials, they take half of the time, and ever less from then on. */
  private static final double EAGER_NANOS = 5e8;

  private static final int WIDTH = 4 * DotLoops.PANEL;
  private static final int ROUNDS = 20;

  private static volatile boolean isCompiled = WIDEST instanceof PlainDotLoops;
  private static volatile long nextTrial = System.nanoTime();
  private static long spent;

  private DotTrial() {}

  static DotLoops fastest() {
    if (!isCompiled && System.nanoTime() - nextTrial >= 0) {
      tryBoth();
    }
    return isCompiled ? WIDEST : PLAIN;
  }

  private static synchronized void tryBoth() {
    if (isCompiled || System.nanoTime() - nextTrial < 0) {
      return;
    }
    // Other threads go on with the plain form meanwhile.
    nextTrial = System.nanoTime() + (long) EAGER_NANOS;
    long vector = time(WIDEST);
    isCompiled = vector < time(PLAIN);
    spent += vector;
    nextTrial = System.nanoTime() + (long) (vector * (spent / EAGER_NANOS));
  }

  private static long time(DotLoops loops) {
    float[][] rows = new float[DotLoops.STRIP][WIDTH];
    float[][] products = new float[DotLoops.STRIP][WIDTH];
    float[] panel = new float[DotLoops.PANEL * WIDTH];
    Arrays.fill(products[0], 1);
    long start = System.nanoTime();
    for (int round = 0; round < ROUNDS; round++) {
      loops.stripProducts(rows, 0, panel, products, DotLoops.PANEL);
      loops.rowProducts(rows[0], panel, products[0], DotLoops.PANEL);
      for (int from = 0; from < WIDTH; from += DotLoops.PANEL - 1) {
        loops.cost(rows[0], products[0], products[1]);
        loops.nextWithin(products[0], from, loops.least(products[0]));
      }
    }
    return System.nanoTime() - start;
  }
}
