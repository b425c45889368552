package sparkwright.kernel.shards;

import java.util.List;
import sparkwright.kernel.wire.Results;

/**
 * What shards send to each other and to the client. A row is a node's place in its shard. The node
 * itself is numbered {@code shard * stride + row}, and a group likewise by a stride of its own.
 */
public final class Messages {
  private Messages() {}

  /** For the client: the tree, and some of the rows that it was grown from. */
  public record GrownTree(ShardTree tree, float[] sample) {}

  /** Rows that look for neighbours in another shard, each with the highest cost that it can use. */
  public record Visit(int[] rows, float[] values, float[] limits) {}

  /** The answer: for each neighbour that was found, the visitor's row, the node and the cost. */
  public record Finds(int[] rows, int[] nodes, float[] costs) {}

  /** Rows of this shard that another one knows of, in rising order. */
  public record Border(int shard, int[] rows) {}

  /** The rows that visitors have found, and whose widths they may therefore need. */
  public record Found(List<Border> borders) {}

  /** The sender's nodes that chose the receiver's rows, and widths of nodes in rising order. */
  public record Choices(int[] choosers, int[] rows, float[] costs, int[] nodes, double[] widths) {}

  /**
   * A shard's rows of the symmetric matrix W. Targets past its own rows are ghosts: the nodes of
   * other shards in rising order, which is also the order in which their borders list them.
   */
  public record Edges(int[] starts, int[] targets, float[] weights, List<Border> borders) {}

  /** What is cached of a shard. A row's group is -1 if it has none. */
  public record Shard(Edges edges, int[] groups, int groupCount, int[] landmarks) {}

  /**
   * For the client: all that it learns of a shard's nodes.
   *
   * @param volumes the summed degrees of each group
   * @param ends the entries of W, which holds each edge twice
   * @param islands connected components that were left without a group
   * @param probeCosts the costs to the neighbours that were found for each of the probes
   */
  public record Sketch(
      double[] sizes,
      double[] volumes,
      int ends,
      int islands,
      Results.NodePiece landmarks,
      int[] landmarkGroups,
      float[] probes,
      float[] probeCosts) {}

  /** The groups of a border's rows. */
  public record BorderGroups(int[] groups) {}

  /** For the client: the summed weights of the edges between groups. */
  public record Ties(int[] sources, int[] targets, double[] weights) {}

  /** From the client: the vectors' values, row after row, for each group or else for each row. */
  public record Start(float[] values) {}

  /** A shard's values of the vectors, row after row, now and one step ago. */
  public record Iterates(float[] latest, float[] earlier) {}

  /** The latest values of a border's rows. */
  public record BorderValues(float[] values) {}

  /**
   * For the client: a shard's share of U'DU, U'DLU and (LU)'DLU, of which the lower triangles are
   * filled. U holds the vectors, and L = I - D^-1 W.
   *
   * @param groupSums each group's rows of DU, added up
   * @param landmarks the rows of U at the landmarks
   */
  public record Moments(
      double[] overlaps,
      double[] energies,
      double[] squares,
      double[] groupSums,
      float[] landmarks) {}
}
