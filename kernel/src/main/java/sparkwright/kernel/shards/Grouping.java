package sparkwright.kernel.shards;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Merges a shard's rows into connected groups, which are the nodes of a coarser graph. Groups merge
 * along their heaviest ties, and the weakly tied ones last, so the cuts that matter survive.
 *
 * @param groups each row's
 * @param volumes each group's summed degrees
 */
record Grouping(int[] groups, double[] volumes) {
  /** Of the groups that have a tie, the share that may follow it in one round. */
  private static final double MERGING_SHARE = 0.75;

  /** Merges until at most {@code wanted} groups have a tie inside the shard. */
  static Grouping of(Matrix edges, int wanted) {
    int[] groups = IntStream.range(0, edges.rows()).toArray();
    double[] volumes = edges.rowSums();
    for (Matrix ties = edges; ; ) {
      int[] merged = mergeOnce(ties, volumes, wanted);
      int count = Arrays.stream(merged).max().orElse(-1) + 1;
      if (count == volumes.length) {
        return new Grouping(groups, volumes);
      }
      groups = Rows.pick(merged, groups);
      double[] sums = new double[count];
      for (int group = 0; group < merged.length; group++) {
        sums[merged[group]] += volumes[group];
      }
      volumes = sums;
      ties = ties.between(merged, count);
    }
  }

  /** Each group's new number. */
  private static int[] mergeOnce(Matrix ties, double[] volumes, int wanted) {
    int count = volumes.length;
    double[] scales = Arrays.stream(volumes).map(volume -> 1 / Math.sqrt(volume)).toArray();
    int[] partners = new int[count];
    long[] offers = new long[count];
    int tied = 0;
    for (int group = 0; group < count; group++) {
      double best = 0;
      for (int at = ties.starts()[group]; at < ties.starts()[group + 1]; at++) {
        int other = ties.targets()[at];
        if (other < count && ties.weights()[at] * scales[other] > best) {
          best = ties.weights()[at] * scales[other];
          partners[group] = other;
        }
      }
      if (best > 0) {
        // The tie over both volumes lets small groups go first, which keeps the sizes even.
        float urgency = (float) (best * scales[partners[group]] / volumes[group]);
        offers[tied++] = (long) Float.floatToRawIntBits(urgency) << Integer.SIZE | group;
      }
    }
    Arrays.sort(offers, 0, tied);

    int[] parents = IntStream.range(0, count).toArray();
    int left = tied;
    for (int rank = 0; rank < MERGING_SHARE * tied && left > wanted; rank++) {
      int group = (int) offers[tied - 1 - rank];
      int one = root(parents, group);
      int other = root(parents, partners[group]);
      parents[Math.max(one, other)] = Math.min(one, other);
      left -= one == other ? 0 : 1;
    }
    int[] numbers = new int[count];
    for (int group = 0, next = 0; group < count; group++) {
      numbers[group] = parents[group] == group ? next++ : numbers[parents[group]];
    }
    return numbers;
  }

  private static int root(int[] parents, int group) {
    while (parents[group] != group) {
      parents[group] = parents[parents[group]];
      group = parents[group];
    }
    return group;
  }

  /** The same with only the {@code most} largest groups. The others' rows are in group -1. */
  Grouping largest(int most) {
    Members members = members();
    int[] kept =
        IntStream.range(0, volumes.length)
            .boxed()
            .sorted((left, right) -> members.size(right) - members.size(left))
            .limit(most)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    int[] numbers = new int[volumes.length];
    Arrays.fill(numbers, -1);
    for (int at = 0; at < kept.length; at++) {
      numbers[kept[at]] = at;
    }
    return new Grouping(
        Rows.pick(numbers, groups), IntStream.of(kept).mapToDouble(at -> volumes[at]).toArray());
  }

  Members members() {
    return Members.of(groups, groups.length, volumes.length);
  }

  /** The weight of each group's edges that lead out of it. */
  double[] leaks(Matrix edges) {
    double[] leaks = new double[volumes.length];
    for (int row = 0; row < groups.length; row++) {
      for (int at = edges.starts()[row]; at < edges.starts()[row + 1] && groups[row] >= 0; at++) {
        int target = edges.targets()[at];
        boolean isInside = target < groups.length && groups[target] == groups[row];
        leaks[groups[row]] += isInside ? 0 : edges.weights()[at];
      }
    }
    return leaks;
  }
}
