package sparkwright.kernel.shards;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The steps that multiply vectors by the graph. They use the random walk's Laplacian, I - D^-1 W,
 * as sums of differences. Those vanish on a constant vector, so floats keep tiny eigenvalues.
 */
final class Products {
  /** The number of vectors must be a multiple of this. */
  private static final int BUNDLE = 4;

  private Products() {}

  static void spread(Steps.Spread step, Messages.Shard shard, Channel channel) {
    int lanes = step.lanes();
    int[] groups = shard.groups();
    float[] given = channel.one(Messages.Start.class).values();
    float[] values = given;
    if (given.length < groups.length * lanes) {
      values = new float[groups.length * lanes];
      for (int row = 0; row < groups.length; row++) {
        if (groups[row] >= 0) {
          System.arraycopy(given, groups[row] * lanes, values, row * lanes, lanes);
        }
      }
    }
    pass(new Messages.Iterates(values, new float[0]), lanes, shard, channel);
  }

  static void multiply(Steps.Multiply step, Messages.Shard shard, Channel channel) {
    Messages.Iterates last = channel.one(Messages.Iterates.class);
    float[] latest = last.latest();
    float[] next = laplacian(shard.edges(), latest, step.lanes(), channel);
    for (int at = 0; at < next.length; at++) {
      double earlier = last.earlier().length == 0 ? 0 : step.earlier() * last.earlier()[at];
      double walked = (double) latest[at] - next[at];
      next[at] = (float) (step.product() * walked + step.latest() * latest[at] + earlier);
    }
    pass(new Messages.Iterates(next, latest), step.lanes(), shard, channel);
  }

  private static void pass(
      Messages.Iterates iterates, int lanes, Messages.Shard shard, Channel channel) {
    channel.keep(iterates);
    for (Messages.Border border : shard.edges().borders()) {
      float[] values = Rows.pick(iterates.latest(), lanes, border.rows());
      channel.send(border.shard(), new Messages.BorderValues(values));
    }
  }

  static void measure(Steps.Measure step, Messages.Shard shard, Channel channel) {
    int lanes = step.lanes();
    float[] values = channel.one(Messages.Iterates.class).latest();
    float[] images = laplacian(shard.edges(), values, lanes, channel);
    double[] degrees = new Matrix(shard.edges()).rowSums();
    double[] groupSums = new double[shard.groupCount() * lanes];
    for (int row = 0; row < degrees.length; row++) {
      int group = shard.groups()[row];
      for (int lane = 0; lane < lanes && group >= 0; lane++) {
        groupSums[group * lanes + lane] += degrees[row] * values[row * lanes + lane];
      }
    }
    // Rounding leaves U'DLU a little asymmetric, which would show in small residuals.
    double[] energies = gram(values, degrees, images, lanes);
    double[] mirrored = gram(images, degrees, values, lanes);
    Arrays.setAll(energies, at -> (energies[at] + mirrored[at]) / 2);
    channel.send(
        Channel.CLIENT,
        new Messages.Moments(
            gram(values, degrees, values, lanes),
            energies,
            gram(images, degrees, images, lanes),
            groupSums,
            Rows.pick(values, lanes, shard.landmarks())));
  }

  /** The lower triangle of left' D right. */
  private static double[] gram(float[] left, double[] degrees, float[] right, int lanes) {
    double[] sums = new double[lanes * lanes];
    for (int row = 0; row < degrees.length; row++) {
      for (int lane = 0; lane < lanes; lane++) {
        double factor = degrees[row] * left[row * lanes + lane];
        for (int other = 0; other <= lane; other++) {
          sums[lane * lanes + other] += factor * right[row * lanes + other];
        }
      }
    }
    return sums;
  }

  private static float[] laplacian(Messages.Edges edges, float[] own, int lanes, Channel channel) {
    List<float[]> parts = new ArrayList<>(List.of(own));
    channel.all(Messages.BorderValues.class).values().forEach(border -> parts.add(border.values()));
    float[] values = Rows.join(parts);
    float[] images = new float[own.length];
    for (int row = 0; row < edges.starts().length - 1; row++) {
      for (int lane = 0; lane < lanes; lane += BUNDLE) {
        laplacian(edges, row, values, lane, lanes, images);
      }
    }
    return images;
  }

  /** One row of the bundle of vectors that starts at {@code lane}. */
  private static void laplacian(
      Messages.Edges edges, int row, float[] values, int lane, int lanes, float[] images) {
    int[] targets = edges.targets();
    float[] weights = edges.weights();
    int own = row * lanes + lane;
    float degree = 0;
    float sum0 = 0;
    float sum1 = 0;
    float sum2 = 0;
    float sum3 = 0;
    for (int at = edges.starts()[row], end = edges.starts()[row + 1]; at < end; at++) {
      float weight = weights[at];
      int other = targets[at] * lanes + lane;
      degree += weight;
      sum0 += weight * (values[own] - values[other]);
      sum1 += weight * (values[own + 1] - values[other + 1]);
      sum2 += weight * (values[own + 2] - values[other + 2]);
      sum3 += weight * (values[own + 3] - values[other + 3]);
    }
    if (degree > 0) {
      images[own] = sum0 / degree;
      images[own + 1] = sum1 / degree;
      images[own + 2] = sum2 / degree;
      images[own + 3] = sum3 / degree;
    }
  }
}
