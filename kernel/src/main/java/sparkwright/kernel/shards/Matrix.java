package sparkwright.kernel.shards;

import java.util.Arrays;

/** Sparse weights. Row i's entries run from {@code starts[i]} up to {@code starts[i + 1]}. */
record Matrix(int[] starts, int[] targets, float[] weights) {
  Matrix(Messages.Edges edges) {
    this(edges.starts(), edges.targets(), edges.weights());
  }

  int rows() {
    return starts.length - 1;
  }

  double[] rowSums() {
    double[] sums = new double[rows()];
    for (int row = 0; row < sums.length; row++) {
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        sums[row] += weights[at];
      }
    }
    return sums;
  }

  /**
   * The summed weights from each of the first {@code count} groups to each other group. {@code
   * groups} is by row and target. A target that is past its end, or in group -1, is left out.
   */
  Matrix between(int[] groups, int count) {
    Members members = Members.of(groups, rows(), count);
    int[] newStarts = new int[count + 1];
    int[] newTargets = new int[targets.length];
    double[] sums = new double[Arrays.stream(groups).max().orElse(0) + 1];
    float[] newWeights = new float[targets.length];
    int filled = 0;
    for (int group = 0; group < count; group++) {
      for (int member = 0; member < members.size(group); member++) {
        int row = members.get(group, member);
        for (int at = starts[row]; at < starts[row + 1]; at++) {
          int other = targets[at] < groups.length ? groups[targets[at]] : -1;
          if (other >= 0 && other != group) {
            if (sums[other] == 0) {
              newTargets[filled++] = other;
            }
            sums[other] += weights[at];
          }
        }
      }
      for (int at = newStarts[group]; at < filled; at++) {
        newWeights[at] = (float) sums[newTargets[at]];
        sums[newTargets[at]] = 0;
      }
      newStarts[group + 1] = filled;
    }
    return new Matrix(
        newStarts, Arrays.copyOf(newTargets, filled), Arrays.copyOf(newWeights, filled));
  }
}
