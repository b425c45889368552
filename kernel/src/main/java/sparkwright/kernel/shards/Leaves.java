package sparkwright.kernel.shards;

import static sparkwright.kernel.loops.PanelLoops.PANEL;

import sparkwright.kernel.graphs.Balls;
import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.loops.PanelLoops;

/**
 * A shard's rows in leaves of one panel each. A search takes the leaves whose centres are nearest,
 * up to a fixed number, so its work does not depend on how dense the rows are.
 */
final class Leaves {
  private static final int[] NO_LIMITS = new int[PANEL];

  /** The next row is usually close by, so its leaves are first sought within this of the last's. */
  private static final float MARGIN = 1.4f;

  private final int width;
  private final int firstNode;
  private final int mostLeaves;
  private final PanelLoops loops;
  private final Balls balls;
  private final float[] costs = new float[PANEL];

  /** A panel's worth of rows search together. These are their values, and the leaves they chose. */
  private final float[][] queries;

  private final int[][] chosen;

  /** By leaf: a bit for each row that has yet to scan it, and those rows' costs to its centre. */
  private final long[] pending;

  private final float[] pendingCosts;

  /** The leaves that the present search has not taken, as a heap with the nearest at its root. */
  private final long[] queue;

  /** The cost to the farthest leaf that the last search took. */
  private float lastCost;

  Leaves(float[] values, int width, int firstNode, int mostLeaves, int searches) {
    this.width = width;
    this.firstNode = firstNode;
    queue = new long[(values.length / width + PANEL - 1) / PANEL];
    this.mostLeaves = Math.min(mostLeaves, queue.length);
    loops = PanelLoops.forTerms((long) searches * this.mostLeaves * PANEL * width);
    balls = Balls.of(values, width, loops);
    queries = new float[PANEL][width];
    chosen = new int[PANEL][this.mostLeaves];
    pending = new long[queue.length];
    pendingCosts = new float[queue.length * PANEL];
  }

  /** Offers neighbours to each row's list. {@code isOwn} says that they are the leaves' rows. */
  void search(float[] values, boolean isOwn, NeighbourLists lists) {
    int rows = values.length / width;
    for (int first = 0; first < rows; first += PANEL) {
      int count = Math.min(PANEL, rows - first);
      for (int lane = 0; lane < count; lane++) {
        System.arraycopy(values, (first + lane) * width, queries[lane], 0, width);
        chooseLeaves(lane);
      }
      if (isOwn) {
        pending[first / PANEL] = 0;
        for (int lane = 0; lane < count; lane++) {
          scan(first / PANEL, ~(1L << lane), first, lane, lists);
        }
      }
      // Near leaves go first, so that few offers get into a list only to be pushed out again.
      for (int rank = 0; rank < mostLeaves; rank++) {
        for (int lane = 0; lane < count; lane++) {
          scanForPending(chosen[lane][rank], first, lists);
        }
      }
    }
  }

  private void chooseLeaves(int lane) {
    int queued = queueLeaves(queries[lane], Math.min(Float.MAX_VALUE, MARGIN * lastCost));
    if (queued < mostLeaves) {
      queued = queueLeaves(queries[lane], Float.MAX_VALUE);
    }
    for (int hole = queued / 2 - 1; hole >= 0; hole--) {
      sink(queue[hole], hole, queued);
    }
    for (int rank = 0; rank < mostLeaves && queued > 0; rank++) {
      int leaf = (int) queue[0];
      lastCost = Float.intBitsToFloat((int) (queue[0] >> Integer.SIZE));
      chosen[lane][rank] = leaf;
      pending[leaf] |= 1L << lane;
      pendingCosts[leaf * PANEL + lane] = lastCost;
      sink(queue[--queued], 0, queued);
    }
  }

  /** The leaf stays in the processor's cache while all the rows that chose it come by. */
  private void scanForPending(int leaf, int first, NeighbourLists lists) {
    for (; pending[leaf] != 0; pending[leaf] &= pending[leaf] - 1) {
      int lane = Long.numberOfTrailingZeros(pending[leaf]);
      double reach = Math.sqrt(Float.intBitsToFloat(lists.limit(first + lane)));
      if (balls.isWithin(leaf, pendingCosts[leaf * PANEL + lane], reach)) {
        scan(leaf, -1L, first, lane, lists);
      }
    }
  }

  /** Lists the leaves whose centres cost at most this, and counts them. */
  private int queueLeaves(float[] query, float limit) {
    int queued = 0;
    for (int panel = 0; panel < balls.centres().length; panel++) {
      loops.rowCosts(query, balls.centres()[panel], costs);
      long hits = loops.within(costs, 0, Float.floatToRawIntBits(limit), NO_LIMITS);
      for (; hits != 0; hits &= hits - 1) {
        int lane = Long.numberOfTrailingZeros(hits);
        queue[queued++] = NeighbourLists.neighbour(costs[lane], panel * PANEL + lane);
      }
    }
    return queued;
  }

  private void sink(long entry, int hole, int size) {
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && queue[child + 1] < queue[child]) {
        child++;
      }
      if (entry <= queue[child]) {
        break;
      }
      queue[hole] = queue[child];
      hole = child;
    }
    queue[hole] = entry;
  }

  private void scan(int leaf, long allowed, int first, int query, NeighbourLists lists) {
    int row = first + query;
    loops.rowCosts(queries[query], balls.panels()[leaf], costs);
    long hits = allowed & loops.within(costs, 0, lists.limit(row), NO_LIMITS);
    for (; hits != 0; hits &= hits - 1) {
      int lane = Long.numberOfTrailingZeros(hits);
      lists.offer(row, NeighbourLists.neighbour(costs[lane], firstNode + leaf * PANEL + lane));
    }
  }
}
