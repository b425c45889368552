package sparkwright.kernel.graphs;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import sparkwright.kernel.wire.Results;

/**
 * The best few neighbours that each row has been offered. A neighbour is one long, with its cost's
 * bits above its node, so the lower node wins a tie whatever the order of the offers. Each row's
 * neighbours form a heap with the worst at its root.
 */
public final class NeighbourLists {
  /** Stands in a list for a neighbour that has not been found. */
  public static final int NO_NODE = Integer.MAX_VALUE;

  private static final long NONE = neighbour(Float.MAX_VALUE, NO_NODE);

  private final int length;
  private final long[] heaps;

  public NeighbourLists(int rows, int length) {
    this.length = length;
    heaps = new long[Math.multiplyExact(rows, length)];
    Arrays.fill(heaps, NONE);
  }

  /** Carries on from {@link #toUnsorted}. */
  public NeighbourLists(Results.Neighbours unsorted, int length) {
    this.length = length;
    heaps = new long[unsorted.nodes().length];
    Arrays.setAll(heaps, index -> neighbour(unsorted.costs()[index], unsorted.nodes()[index]));
  }

  public static long neighbour(float cost, int node) {
    return (long) Float.floatToRawIntBits(cost) << Integer.SIZE | node;
  }

  /** The neighbours in bytes that {@link #toBytes} wrote, row after row. */
  public static LongBuffer read(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
  }

  /** The bits of the highest cost that can still enter a row's list. */
  public int limit(int row) {
    return (int) (heaps[row * length] >> Integer.SIZE);
  }

  /** Empties a row's list, and lets nothing in that costs more than this. */
  public void restrict(int row, float cost) {
    Arrays.fill(heaps, row * length, (row + 1) * length, neighbour(cost, NO_NODE));
  }

  public void offer(int row, long neighbour) {
    int root = row * length;
    if (neighbour >= heaps[root]) {
      return;
    }
    int hole = 0;
    for (int child = 1; child < length; child = 2 * hole + 1) {
      if (child + 1 < length && heaps[root + child + 1] > heaps[root + child]) {
        child++;
      }
      if (heaps[root + child] <= neighbour) {
        break;
      }
      heaps[root + hole] = heaps[root + child];
      hole = child;
    }
    heaps[root + hole] = neighbour;
  }

  /** Offers each row its list from another search. */
  public void offerAll(LongBuffer lists) {
    for (int index = 0; index < heaps.length; index++) {
      offer(index / length, lists.get(index));
    }
  }

  /** Puts each list in order, nearest first. No offer may follow. */
  public Results.Neighbours toResult() {
    for (int root = 0; root < heaps.length; root += length) {
      Arrays.sort(heaps, root, root + length);
    }
    return toUnsorted();
  }

  /** Each list in the order of its heap. */
  public Results.Neighbours toUnsorted() {
    int[] nodes = new int[heaps.length];
    float[] costs = new float[heaps.length];
    for (int index = 0; index < heaps.length; index++) {
      nodes[index] = (int) heaps[index];
      costs[index] = Float.intBitsToFloat((int) (heaps[index] >> Integer.SIZE));
    }
    return new Results.Neighbours(nodes, costs);
  }

  /** Some rows' heaps as they are, for another task to merge. */
  public byte[] toBytes(int first, int rows) {
    byte[] bytes = new byte[rows * length * Long.BYTES];
    read(bytes).put(heaps, first * length, rows * length);
    return bytes;
  }
}
