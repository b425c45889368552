package sparkwright.kernel.large;

import java.util.Arrays;
import sparkwright.kernel.loops.DotLoops;

/** Ward's method: again and again, merges the two clusters whose merging adds the least cost. */
final class Ward {
  /** Merge m puts the cluster {@code from[m]} into {@code into[m]}, and adds {@code costs[m]}. */
  final int[] from;

  final int[] into;
  final double[] costs;

  private final float[][] centres;
  private final double[] weights;
  private final int[] nearest;
  private final double[] nearestCosts;
  private final float[] sums = new float[DotLoops.PANEL];

  /** The centres have a padded length, and the weights are above 0. */
  Ward(float[][] centres, double[] weights) {
    int count = centres.length;
    this.centres = Arrays.stream(centres).map(float[]::clone).toArray(float[][]::new);
    this.weights = weights.clone();
    from = new int[count - 1];
    into = new int[count - 1];
    costs = new double[count - 1];
    nearest = new int[count];
    nearestCosts = new double[count];
    for (int cluster = 0; cluster < count; cluster++) {
      findNearest(cluster);
    }
    for (int merge = 0; merge < count - 1; merge++) {
      int cheapest = cheapest();
      from[merge] = cheapest;
      into[merge] = nearest[cheapest];
      costs[merge] = nearestCosts[cheapest];
      merge(from[merge], into[merge]);
    }
  }

  /**
   * No merge brings a cluster nearer to the others. So a cost that is out of date is still a lower
   * bound, and is measured again only when it leads.
   */
  private int cheapest() {
    while (true) {
      int cheapest = -1;
      for (int cluster = 0; cluster < centres.length; cluster++) {
        boolean leads = cheapest < 0 || nearestCosts[cluster] < nearestCosts[cheapest];
        cheapest = centres[cluster] != null && leads ? cluster : cheapest;
      }
      if (nearest[cheapest] >= 0) {
        return cheapest;
      }
      findNearest(cheapest);
    }
  }

  private void findNearest(int cluster) {
    DotLoops loops = DotLoops.fastest();
    nearest[cluster] = -1;
    for (int other = 0; other < centres.length; other++) {
      if (other != cluster && centres[other] != null) {
        double weight = weights[cluster] / (weights[cluster] + weights[other]) * weights[other];
        double cost = weight * loops.cost(centres[cluster], centres[other], sums);
        if (nearest[cluster] < 0 || cost < nearestCosts[cluster]) {
          nearest[cluster] = other;
          nearestCosts[cluster] = cost;
        }
      }
    }
  }

  private void merge(int gone, int kept) {
    weights[kept] += weights[gone];
    float share = (float) (weights[gone] / weights[kept]);
    for (int column = 0; column < centres[kept].length; column++) {
      centres[kept][column] += share * (centres[gone][column] - centres[kept][column]);
    }
    centres[gone] = null;
    for (int cluster = 0; cluster < centres.length; cluster++) {
      if (cluster == kept || nearest[cluster] == gone || nearest[cluster] == kept) {
        nearest[cluster] = -1;
      }
    }
  }
}
