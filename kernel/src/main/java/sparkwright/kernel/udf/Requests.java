package sparkwright.kernel.udf;

import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.centroids.ChunkFit;
import sparkwright.kernel.centroids.Guide;
import sparkwright.kernel.centroids.Sampler;

/**
 * What the client asks of the UDFs. Its {@code messages.ts} has the same definitions. Centres and
 * canopies are scaled points, one after another, and a radius is a cost.
 */
public final class Requests {
  private Requests() {}

  /** A task turns its rows into pieces whenever it holds {@code rowsHeld} of them. */
  public record Scatter(int width, int blocks, int rowsHeld) {}

  public record Gather(int width, boolean skipIncomplete, long seed) {}

  public record MergeProfiles() {}

  public record Draw(Space space, Sampler rates) {}

  public record Assign(Space space, double[] centres, int farRows, Guide guide) {}

  public record FitChunk(Space space, double[] start, ChunkFit.Limits limits) {}

  public record MergeTotals(int k, int numbers, int farRows) {}

  /** A walk starts at most {@code limit} canopies. */
  public record WalkCanopies(Space space, double radius, int limit) {}

  public record Label(Space space, double[] centres) {}

  public record DrawNodes(Space space, double chance, long seed, int pieceRows) {}

  public record Meet(int width, int neighbours) {}

  /** The landmarks are ordered along {@code axis}, and {@code labels} has the cluster of each. */
  public record LabelByLandmarks(Space space, double[] centres, double[] axis, int[] labels) {}

  /** The landmarks themselves travel apart, since they can be too large for a plan's literal. */
  public record LandmarkRows(float[] values) {}
}
