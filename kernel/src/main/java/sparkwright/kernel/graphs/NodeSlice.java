package sparkwright.kernel.graphs;

import static sparkwright.kernel.loops.PanelLoops.PANEL;
import static sparkwright.kernel.loops.PanelLoops.STRIP;

import java.util.SortedMap;
import java.util.function.ObjIntConsumer;
import sparkwright.kernel.loops.PanelLoops;
import sparkwright.kernel.wire.Results;

/** Consecutive nodes of the neighbour graph, with the neighbours that they meet in this task. */
public final class NodeSlice {
  private final SortedMap<Integer, Results.NodePiece> pieces;
  private final int width;
  private final int firstNode;
  private final int rows;
  private final float[] values;
  private final NeighbourLists lists;

  /** The pieces are keyed by their first nodes. */
  public NodeSlice(SortedMap<Integer, Results.NodePiece> pieces, int width, int neighbours) {
    this.pieces = pieces;
    this.width = width;
    firstNode = pieces.firstKey();
    rows = pieces.values().stream().mapToInt(piece -> piece.copies().length).sum();
    values = new float[rows * width];
    pieces.forEach(
        (first, piece) ->
            System.arraycopy(
                piece.values(), 0, values, (first - firstNode) * width, piece.values().length));
    lists = new NeighbourLists(rows, neighbours);
  }

  public long terms(NodeSlice other) {
    return (long) rows * other.rows * width;
  }

  /** Computes each pair of rows once, and offers it to both ends. A slice may meet itself. */
  public void meet(NodeSlice other, PanelLoops loops) {
    float[][] strips = PanelLoops.panels(values, width, STRIP);
    for (int first = 0; first < other.rows; first += PANEL) {
      meetPanel(strips, other, first, loops);
    }
  }

  /** The panel stays in the processor's cache while the strips stream past it. */
  private void meetPanel(float[][] strips, NodeSlice other, int first, PanelLoops loops) {
    float[] panel = PanelLoops.panel(other.values, width, first, PANEL);
    float[] costs = new float[STRIP * PANEL];
    int[] limits = new int[PANEL];
    for (int lane = 0; lane < Math.min(PANEL, other.rows - first); lane++) {
      limits[lane] = other.lists.limit(first + lane);
    }
    int end = other == this ? Math.min(rows, first + PANEL - 1) : rows;
    for (int row = 0; row < end; row++) {
      if (row % STRIP == 0) {
        loops.stripCosts(strips[row / STRIP], panel, costs);
      }
      int start = row % STRIP * PANEL;
      long hits = loops.within(costs, start, lists.limit(row), limits);
      if (other == this && row >= first) {
        // Within one slice, a row meets only those after it.
        hits &= -2L << (row - first);
      }
      for (; hits != 0; hits &= hits - 1) {
        int lane = Long.numberOfTrailingZeros(hits);
        link(row, other, first + lane, costs[start + lane]);
        limits[lane] = other.lists.limit(first + lane);
      }
    }
  }

  private void link(int row, NodeSlice other, int otherRow, float cost) {
    lists.offer(row, NeighbourLists.neighbour(cost, other.firstNode + otherRow));
    other.lists.offer(otherRow, NeighbourLists.neighbour(cost, firstNode + row));
  }

  /** Hands over each piece's lists, with its first node. */
  public void forEachPiece(ObjIntConsumer<byte[]> consumer) {
    pieces.forEach(
        (first, piece) ->
            consumer.accept(lists.toBytes(first - firstNode, piece.copies().length), first));
  }
}
