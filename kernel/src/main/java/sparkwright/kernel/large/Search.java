package sparkwright.kernel.large;

import static sparkwright.kernel.loops.DotLoops.STRIP;

import sparkwright.kernel.loops.DotLoops;

/**
 * One thread's search for rows' nearest centres, in three steps that each leave few for the next.
 * The heads bound the cost to every centre. Those whose bound could win are measured in floats, and
 * those that rounding leaves in doubt, in doubles. The lowest index wins a tie.
 */
public final class Search {
  /** The bounds of a batch of rows stay in the processor's second cache. */
  private static final int BOUNDS_HELD = 1 << 17;

  private static final int MOST_STRIPS = 16;

  /** A cost takes this many times as long by itself as it does in a tile. */
  private static final int SINGLY = 8;

  private static final int TRIAL_ROWS = 256;

  /** A row whose squared length is past this could overflow a float. */
  private static final double TOO_FAR = 1e30;

  /** Allows for the floats that vanish. */
  private static final double LEAST_DOUBT = 1e-30;

  /** The most rows in one call. */
  public final int batch;

  /** The results of the last call, by row. */
  public final int[] labels;

  public final double[] costs;

  /** Costs that were measured in full, so far. */
  public long distances;

  private long searched;
  private CentreIndex index;
  private float[][] projected;
  private float[][] heads;
  private final float[][] shifted;
  private final float[][] bounds;
  private final double[] squares;
  private final float[] sums = new float[DotLoops.PANEL];
  private final int[] rivals;
  private final float[] rivalCosts;

  public Search(CentreIndex index) {
    batch = STRIP * Math.max(4, Math.min(MOST_STRIPS, BOUNDS_HELD / index.count / STRIP));
    labels = new int[batch];
    costs = new double[batch];
    squares = new double[batch];
    shifted = new float[batch][DotLoops.padded(index.width)];
    bounds = index.heads.newProducts(batch);
    rivals = new int[index.count];
    rivalCosts = new float[index.count];
    use(index);
  }

  private void use(CentreIndex chosen) {
    index = chosen;
    projected = index.axes == null ? shifted : index.axes.newProducts(batch);
    heads = new float[batch][index.depth + 2];
  }

  /** Searches for the first {@code count} of some scaled rows. */
  public void run(double[][] rows, int count) {
    DotLoops loops = DotLoops.fastest();
    bound(loops, rows, count);
    for (int row = 0; row < count; row++) {
      choose(loops, rows[row], row);
    }
    searched += count;
    // An exact search finds the same whatever it skips, so it may stop trying where that is no gain.
    double spared = (double) searched * index.count * (index.width - index.depth) / index.width;
    boolean mayChange = index.axes != null && index.skipping.tailCosine() == 1;
    if (mayChange && searched >= TRIAL_ROWS && distances * SINGLY > spared) {
      use(index.whole());
    }
  }

  /** The cost from a centre to the nearest other one. */
  double gapOf(int centre) {
    DotLoops loops = DotLoops.fastest();
    double[] point = index.centre(centre);
    bound(loops, new double[][] {point}, 1);
    bounds[0][centre] = Float.POSITIVE_INFINITY;
    choose(loops, point, 0);
    return costs[0];
  }

  /** Each bound lacks the row's own squared length, which is the same for all centres. */
  private void bound(DotLoops loops, double[][] rows, int count) {
    for (int row = 0; row < count; row++) {
      index.shift(rows[row], shifted[row]);
      squares[row] = Axes.squares(shifted[row], index.width);
    }
    if (index.axes != null) {
      index.axes.multiply(loops, shifted, count, projected);
    }
    for (int row = 0; row < count; row++) {
      double tail = index.tailLength(squares[row], projected[row]);
      System.arraycopy(projected[row], 0, heads[row], 0, index.depth);
      heads[row][index.depth] = (float) (index.skipping.tailCosine() * tail);
      heads[row][index.depth + 1] = 1;
    }
    index.heads.multiply(loops, heads, count, bounds);
  }

  private void choose(DotLoops loops, double[] values, int row) {
    costs[row] = Double.POSITIVE_INFINITY;
    labels[row] = 0;
    if (!(squares[row] < TOO_FAR)) {
      for (int centre = 0; centre < index.count; centre++) {
        offer(values, row, centre);
      }
      return;
    }
    float[] own = bounds[row];
    float lowest = loops.least(own);
    int likeliest = loops.nextWithin(own, 0, lowest);
    float least = loops.cost(shifted[row], index.shifted[likeliest], sums);
    // The winner lies no farther from 0 than the row's length plus its distance from the row.
    double doubt = 2 * index.rounding * (3 * squares[row] + 2 * least) + LEAST_DOUBT;
    double offset = doubt - squares[row];

    int found = 0;
    int centre = loops.nextWithin(own, 0, Math.max(lowest, (float) (least + offset)));
    while (centre < index.count) {
      float cost = loops.cost(shifted[row], index.shifted[centre], sums);
      least = cost < least ? cost : least;
      rivals[found] = centre;
      rivalCosts[found++] = cost;
      centre = loops.nextWithin(own, centre + 1, Math.max(lowest, (float) (least + offset)));
    }
    distances += found;
    for (int rival = 0; rival < found; rival++) {
      if (rivalCosts[rival] <= least + doubt) {
        offer(values, row, rivals[rival]);
      }
    }
  }

  private void offer(double[] values, int row, int centre) {
    double cost = index.exactCost(values, centre);
    if (cost < costs[row]) {
      costs[row] = cost;
      labels[row] = centre;
    }
  }
}
