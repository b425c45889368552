package sparkwright.kernel.shards;

import static sparkwright.kernel.loops.PanelLoops.PANEL;

import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.loops.PanelLoops;

/**
 * A shard's rows in leaves of one panel each. A search takes the leaves whose centres are nearest,
 * up to a fixed number, so its work does not depend on how dense the rows are.
 */
final class Leaves {
  private static final int[] NO_LIMITS = new int[PANEL];

  /** Widens a leaf by more than rounding can narrow it. */
  private static final double SLACK = 1.001;

  private final int width;
  private final int firstNode;
  private final int mostLeaves;
  private final PanelLoops loops;
  private final float[][] panels;
  private final float[][] centres;
  private final double[] radii;
  private final float[] query;
  private final float[] costs = new float[PANEL];

  /** The leaves that the present search has not taken, as a heap with the nearest at its root. */
  private final long[] queue;

  /** Takes the rows in their order, which makes for tight leaves if it is {@link #order}'s. */
  Leaves(float[] values, int width, int firstNode, int mostLeaves, int searches) {
    this.width = width;
    this.firstNode = firstNode;
    panels = PanelLoops.panels(values, width, PANEL);
    this.mostLeaves = Math.min(mostLeaves, panels.length);
    loops = PanelLoops.forTerms((long) searches * this.mostLeaves * PANEL * width);
    query = new float[width];
    queue = new long[panels.length];
    radii = new double[panels.length];
    float[] means = new float[panels.length * width];
    for (int leaf = 0; leaf < panels.length; leaf++) {
      measure(leaf, Math.min(PANEL, values.length / width - leaf * PANEL));
      System.arraycopy(query, 0, means, leaf * width, width);
    }
    centres = PanelLoops.panels(means, width, PANEL);
  }

  /** Sets a leaf's radius, and leaves its centre in {@code query}. */
  private void measure(int leaf, int rows) {
    for (int column = 0; column < width; column++) {
      double sum = 0;
      for (int row = 0; row < rows; row++) {
        sum += panels[leaf][column * PANEL + row];
      }
      query[column] = (float) (sum / rows);
    }
    loops.rowCosts(query, panels[leaf], costs);
    for (int row = 0; row < rows; row++) {
      radii[leaf] = Math.max(radii[leaf], Math.sqrt(costs[row]));
    }
  }

  /** An order in which each panel's rows lie close together, from halving them again and again. */
  static int[] order(float[] values, int width) {
    Splitter splitter = new Splitter(values, width);
    halve(splitter, 0, splitter.order.length);
    return splitter.order;
  }

  private static void halve(Splitter splitter, int from, int to) {
    if (to - from > PANEL) {
      splitter.sort(from, to);
      int middle = from + (to - from + PANEL - 1) / PANEL / 2 * PANEL;
      halve(splitter, from, middle);
      halve(splitter, middle, to);
    }
  }

  /** Offers neighbours to one row's list. {@code isOwn} says that these are the leaves' own rows. */
  void search(float[] values, int row, boolean isOwn, NeighbourLists lists) {
    System.arraycopy(values, row * width, query, 0, width);
    int home = isOwn ? row / PANEL : -1;
    if (isOwn) {
      scan(home, ~(1L << row % PANEL), row, lists);
    }
    rankLeaves();
    for (int taken = 0; taken < mostLeaves; taken++) {
      int leaf = (int) queue[0];
      double distance = Math.sqrt(Float.intBitsToFloat((int) (queue[0] >> Integer.SIZE)));
      double reach = Math.sqrt(Float.intBitsToFloat(lists.limit(row)));
      if (leaf != home && distance <= (reach + radii[leaf]) * SLACK) {
        scan(leaf, -1L, row, lists);
      }
      int left = queue.length - taken - 1;
      sink(queue[left], 0, left);
    }
  }

  private void rankLeaves() {
    for (int first = 0; first < queue.length; first += PANEL) {
      loops.rowCosts(query, centres[first / PANEL], costs);
      for (int leaf = first; leaf < Math.min(queue.length, first + PANEL); leaf++) {
        queue[leaf] = NeighbourLists.neighbour(costs[leaf - first], leaf);
      }
    }
    for (int hole = queue.length / 2 - 1; hole >= 0; hole--) {
      sink(queue[hole], hole, queue.length);
    }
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

  private void scan(int leaf, long allowed, int row, NeighbourLists lists) {
    loops.rowCosts(query, panels[leaf], costs);
    long hits = allowed & loops.within(costs, 0, lists.limit(row), NO_LIMITS);
    for (; hits != 0; hits &= hits - 1) {
      int lane = Long.numberOfTrailingZeros(hits);
      lists.offer(row, NeighbourLists.neighbour(costs[lane], firstNode + leaf * PANEL + lane));
    }
  }
}
