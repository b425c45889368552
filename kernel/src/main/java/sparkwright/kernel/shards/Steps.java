package sparkwright.kernel.shards;

import sparkwright.kernel.wire.Wire;

/** What the client asks of every shard. Its {@code shard-messages.ts} has the same definitions. */
public final class Steps {
  private Steps() {}

  /** Sends each row of a piece to shard 0 with this chance. */
  public record Sample(int width, double chance, long seed) {}

  /** Grows the tree from those rows, and returns up to {@code returned} of them. */
  public record GrowTree(int width, int shards, int returned) {}

  /** Sends each row of a piece to its shard. */
  public record Route(int width, ShardTree tree, long seed) {}

  /** A row is compared with the rows of at most {@code leaves} leaves in a shard. */
  public record Search(int width, int neighbours, int leaves, int stride) {}

  /** Searches at home, and sends each row on to at most {@code visits} other shards. */
  public record SearchHome(Search search, ShardTree tree, int visits) {}

  public record HostVisitors(Search search) {}

  /** A node's width is {@code share} of its mean distance to its neighbours, or {@code least}. */
  public record Widths(double share, double least) {}

  public record Choose(Search search, Widths widths) {}

  /** With {@code mutual}, an edge needs both ends to have chosen it. */
  public record Rule(Widths widths, boolean mutual, double threshold, double leastWeight) {}

  /** A group that loses under {@code leak} of its edges' weight gets up to {@code apart} more. */
  public record LandmarkRule(double share, double leak, int apart) {}

  /** A shard aims at {@code groupShare} groups a row, and keeps at most {@code mostGroups}. */
  public record Link(
      Search search,
      Rule rule,
      double groupShare,
      int mostGroups,
      LandmarkRule landmarks,
      double probeChance,
      long seed) {}

  /** Each group reports only its {@code mostTies} heaviest ties. */
  public record Tie(int mostGroups, int mostTies) {}

  /** Finds the probes' neighbours in a piece, and sends them to one of {@code mergers}. */
  public record Probe(int width, int neighbours, float[] probes, int mergers) {}

  public record MergeProbes(int neighbours) {}

  /** Turns the client's values into each row's. */
  public record Spread(int lanes) {}

  /** Makes {@code product * D^-1 W x + latest * x + earlier * y} of the last two iterates. */
  public record Multiply(int lanes, double product, double latest, double earlier) {}

  public record Measure(int lanes) {}

  /** Takes one step. {@code cached} is the shard's {@link Messages.Shard}, once there is one. */
  public static void take(byte[] request, byte[] cached, Channel channel) {
    if (cached != null) {
      takeOnEdges(request, Wire.read(cached, Messages.Shard.class), channel);
    } else if (Wire.holds(request, Sample.class)) {
      Routing.sample(Wire.read(request, Sample.class), channel);
    } else if (Wire.holds(request, GrowTree.class)) {
      Routing.growTree(Wire.read(request, GrowTree.class), channel);
    } else if (Wire.holds(request, Route.class)) {
      Routing.route(Wire.read(request, Route.class), channel);
    } else if (Wire.holds(request, SearchHome.class)) {
      Searching.atHome(Wire.read(request, SearchHome.class), channel);
    } else if (Wire.holds(request, HostVisitors.class)) {
      Searching.host(Wire.read(request, HostVisitors.class).search(), channel);
    } else if (Wire.holds(request, Probe.class)) {
      Searching.probe(Wire.read(request, Probe.class), channel);
    } else if (Wire.holds(request, MergeProbes.class)) {
      Searching.mergeProbes(Wire.read(request, MergeProbes.class), channel);
    } else if (Wire.holds(request, Choose.class)) {
      Linking.choose(Wire.read(request, Choose.class), channel);
    } else {
      Sketching.link(Wire.read(request, Link.class), channel);
    }
  }

  private static void takeOnEdges(byte[] request, Messages.Shard shard, Channel channel) {
    if (Wire.holds(request, Tie.class)) {
      Sketching.tie(Wire.read(request, Tie.class), shard, channel);
    } else if (Wire.holds(request, Spread.class)) {
      Products.spread(Wire.read(request, Spread.class), shard, channel);
    } else if (Wire.holds(request, Multiply.class)) {
      Products.multiply(Wire.read(request, Multiply.class), shard, channel);
    } else {
      Products.measure(Wire.read(request, Measure.class), shard, channel);
    }
  }
}
