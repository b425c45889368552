package sparkwright.kernel.shards;

import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.graphs.Splitter;

/**
 * Planes that cut space into shards with about equally many rows, however dense a region is. The
 * shards from {@code low} up to {@code high} are parted at their middle one, by plane {@code middle
 * - 1}.
 *
 * @param tieShares of the rows that lie on a plane, the share that goes to its lower side
 */
public record ShardTree(float[] axes, float[] places, float[] tieShares) {
  /** Widens a row's reach by more than rounding can narrow it. */
  private static final float SLACK = 1.0001f;

  static ShardTree grow(float[] sample, int width, int shards) {
    int planes = shards - 1;
    ShardTree tree = new ShardTree(new float[planes * width], new float[planes], new float[planes]);
    tree.grow(new Splitter(sample, width), sample, 0, shards);
    return tree;
  }

  private void grow(Splitter splitter, float[] sample, int low, int high) {
    int from = firstOf(low, splitter);
    int to = firstOf(high, splitter);
    if (high - low == 1 || from == to) {
      return;
    }
    int middle = (low + high) / 2;
    int cut = firstOf(middle, splitter);
    System.arraycopy(splitter.sort(from, to), 0, axes, (middle - 1) * width(), width());
    places[middle - 1] = place(sample, splitter.order[cut], middle);
    int ties = 0;
    int lowerTies = 0;
    for (int at = from; at < to; at++) {
      if (place(sample, splitter.order[at], middle) == places[middle - 1]) {
        ties++;
        lowerTies += at < cut ? 1 : 0;
      }
    }
    tieShares[middle - 1] = (float) lowerTies / ties;
    grow(splitter, sample, low, middle);
    grow(splitter, sample, middle, high);
  }

  private int firstOf(int shard, Splitter splitter) {
    return (int) ((long) splitter.order.length * shard / shards());
  }

  int shards() {
    return places.length + 1;
  }

  private int width() {
    return axes.length / places.length;
  }

  private float place(float[] values, int row, int middle) {
    return Splitter.place(values, row, axes, (middle - 1) * width(), width());
  }

  /** A row on a plane goes to a random side, so that even identical rows are split evenly. */
  int shardOf(float[] values, int row, long seed) {
    int low = 0;
    for (int high = shards(); high - low > 1; ) {
      int middle = (low + high) / 2;
      float place = place(values, row, middle);
      boolean isLower =
          place == places[middle - 1]
              ? Hashing.uniform(seed, middle, row) < tieShares[middle - 1]
              : place < places[middle - 1];
      low = isLower ? low : middle;
      high = isLower ? middle : high;
    }
    return low;
  }

  /**
   * Offers to a row's list each other shard that may hold a row at less than {@code reach}, a cost.
   * A shard is ranked by the squared distances to the planes on the way there.
   */
  void rankShards(float[] values, int row, int home, float reach, NeighbourLists ranks) {
    rank(new Query(values, row, home, reach * SLACK, ranks), 0, shards(), 0);
  }

  private record Query(float[] values, int row, int home, float reach, NeighbourLists ranks) {}

  private void rank(Query query, int low, int high, float crossed) {
    if (Float.floatToRawIntBits(crossed) > query.ranks.limit(query.row)) {
      return;
    }
    if (high - low == 1) {
      if (low != query.home) {
        query.ranks.offer(query.row, NeighbourLists.neighbour(crossed, low));
      }
      return;
    }
    int middle = (low + high) / 2;
    float place = place(query.values, query.row, middle);
    boolean isLower = place < places[middle - 1];
    rank(query, isLower ? low : middle, isLower ? middle : high, crossed);
    float gap = Math.max(0, Math.abs(place - places[middle - 1]) - 2 * Math.ulp(place));
    if (gap * gap < query.reach) {
      rank(query, isLower ? middle : low, isLower ? high : middle, crossed + gap * gap);
    }
  }
}
