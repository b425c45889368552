package sparkwright.kernel.shards;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import sparkwright.kernel.wire.Results.Neighbours;
import sparkwright.kernel.wire.Results.NodePiece;

/** The steps that finish a shard, and give the client a coarse picture of it. */
final class Sketching {
  private Sketching() {}

  static void link(Steps.Link step, Channel channel) {
    Steps.Search search = step.search();
    NodePiece nodes = channel.one(NodePiece.class);
    Neighbours lists = channel.one(Neighbours.class);
    Messages.Edges edges =
        new Linking(search, step.rule().widths(), lists, channel).edges(step.rule());
    Matrix matrix = new Matrix(edges);

    int wanted = (int) Math.ceil(step.groupShare() * matrix.rows());
    Grouping all = Grouping.of(matrix, wanted);
    Grouping grouping = all.largest(step.mostGroups());
    double[] leaks = grouping.leaks(matrix);
    boolean keptAll = leaks.length == all.volumes().length;
    int islands = keptAll ? 0 : closed(all.leaks(matrix)) - closed(leaks);
    int[] groups = grouping.groups();
    Members members = grouping.members();
    int[] landmarks = landmarks(step.landmarks(), members, grouping.volumes(), leaks);
    int[] probes = Routing.draw(matrix.rows(), step.probeChance(), step.seed(), channel.shard);

    channel.keep(new Messages.Shard(edges, groups, leaks.length, landmarks));
    for (Messages.Border border : edges.borders()) {
      channel.send(border.shard(), new Messages.BorderGroups(Rows.pick(groups, border.rows())));
    }
    channel.send(
        Channel.CLIENT,
        new Messages.Sketch(
            IntStream.range(0, leaks.length).mapToDouble(members::size).toArray(),
            grouping.volumes(),
            edges.targets().length,
            islands,
            Rows.pick(nodes, search.width(), landmarks),
            Rows.pick(groups, landmarks),
            Rows.pick(nodes.values(), search.width(), probes),
            Rows.pick(lists.costs(), search.neighbours(), probes)));
  }

  private static int closed(double[] leaks) {
    return (int) Arrays.stream(leaks).filter(leak -> leak == 0).count();
  }

  /**
   * At least one row of every group, evenly spaced in the order of the leaves. Groups that stand
   * apart get more, up to as many again in all.
   */
  private static int[] landmarks(
      Steps.LandmarkRule rule, Members members, double[] volumes, double[] leaks) {
    IntPredicate isApart = group -> leaks[group] <= rule.leak() * volumes[group];
    long apart = Math.max(1, IntStream.range(0, leaks.length).filter(isApart).count());
    double extra = Math.min(rule.apart(), rule.share() * members.rows().length / apart);
    IntStream.Builder rows = IntStream.builder();
    for (int group = 0; group < leaks.length; group++) {
      int size = members.size(group);
      double wanted = Math.max(rule.share() * size, isApart.test(group) ? extra : 0);
      long count = Math.min(size, Math.max(1, Math.round(wanted)));
      for (long at = 0; at < count; at++) {
        rows.add(members.get(group, (int) ((2 * at + 1) * size / (2 * count))));
      }
    }
    return rows.build().sorted().toArray();
  }

  /** Reports the edges of the coarse graph that start in this shard. */
  static void tie(Steps.Tie step, Messages.Shard shard, Channel channel) {
    // The groups of other shards are numbered on from this one's, in runs of the same length.
    int run = step.mostGroups();
    var borders = channel.all(Messages.BorderGroups.class);
    int[] owners =
        IntStream.concat(
                IntStream.of(channel.shard), borders.keySet().stream().mapToInt(one -> one))
            .toArray();
    IntStream.Builder groups = IntStream.builder();
    IntStream.of(shard.groups()).forEach(groups);
    for (int owner = 1; owner < owners.length; owner++) {
      for (int group : borders.get(owners[owner]).groups()) {
        groups.add(group < 0 ? -1 : owner * run + group);
      }
    }
    Matrix ties = new Matrix(shard.edges()).between(groups.build().toArray(), shard.groupCount());

    IntStream.Builder sources = IntStream.builder();
    IntStream.Builder kept = IntStream.builder();
    for (int group = 0; group < shard.groupCount(); group++) {
      int source = channel.shard * run + group;
      IntStream.range(ties.starts()[group], ties.starts()[group + 1])
          .boxed()
          .sorted(Comparator.comparingDouble(at -> -ties.weights()[at]))
          .limit(step.mostTies())
          .forEach(
              at -> {
                sources.add(source);
                kept.add(at);
              });
    }
    int[] entries = kept.build().toArray();
    IntStream targets = IntStream.of(Rows.pick(ties.targets(), entries));
    channel.send(
        Channel.CLIENT,
        new Messages.Ties(
            sources.build().toArray(),
            targets.map(target -> owners[target / run] * run + target % run).toArray(),
            IntStream.of(entries).mapToDouble(at -> ties.weights()[at]).toArray()));
  }
}
