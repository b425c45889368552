package sparkwright.kernel.shards;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import sparkwright.kernel.graphs.Balls;
import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.wire.Results.Neighbours;
import sparkwright.kernel.wire.Results.NodePiece;

/** The steps that look for neighbours. */
final class Searching {
  private Searching() {}

  /** The search at home tells how far a row's neighbours are, and so which shards it must visit. */
  static void atHome(Steps.SearchHome step, Channel channel) {
    Steps.Search search = step.search();
    int width = search.width();
    NodePiece arrived = Rows.joinPieces(channel.all(NodePiece.class).values());
    NodePiece nodes = Rows.pick(arrived, width, Balls.order(arrived.values(), width));
    int rows = nodes.copies().length;
    if (rows > search.stride()) {
      throw new IllegalStateException("A shard has more rows than can be numbered: " + rows);
    }
    NeighbourLists lists = new NeighbourLists(rows, search.neighbours());
    NeighbourLists ranks = new NeighbourLists(rows, step.visits());
    float[] limits = new float[rows];
    leavesOf(nodes, search, channel, rows).search(nodes.values(), true, lists);
    for (int row = 0; row < rows; row++) {
      limits[row] = Float.intBitsToFloat(lists.limit(row));
      step.tree().rankShards(nodes.values(), row, channel.shard, limits[row], ranks);
    }
    channel.keep(nodes);
    channel.keep(lists.toUnsorted());

    int[] shards = ranks.toUnsorted().nodes();
    Buckets visitors = new Buckets();
    for (int entry : filled(shards)) {
      visitors.add(shards[entry], entry / step.visits());
    }
    visitors.forEach(
        (shard, some) -> {
          float[] values = Rows.pick(nodes.values(), width, some);
          channel.send(shard, new Messages.Visit(some, values, Rows.pick(limits, 1, some)));
        });
  }

  static void host(Steps.Search search, Channel channel) {
    NodePiece nodes = channel.one(NodePiece.class);
    if (nodes == null) {
      // No row was routed to this shard.
      return;
    }
    var visits = channel.all(Messages.Visit.class);
    int visitors = visits.values().stream().mapToInt(visit -> visit.rows().length).sum();
    Leaves leaves = leavesOf(nodes, search, channel, visitors);
    List<Messages.Border> borders = new ArrayList<>();
    visits.forEach(
        (shard, visit) -> {
          Messages.Finds finds = answer(visit, leaves, search.neighbours());
          channel.send(shard, finds);
          IntStream rows = IntStream.of(finds.nodes()).map(node -> node % search.stride());
          borders.add(Linking.border(shard, rows));
        });
    channel.keepAll(NodePiece.class);
    channel.keepAll(Neighbours.class);
    channel.keep(new Messages.Found(borders));
  }

  private static Messages.Finds answer(Messages.Visit visit, Leaves leaves, int neighbours) {
    NeighbourLists lists = new NeighbourLists(visit.rows().length, neighbours);
    for (int row = 0; row < visit.rows().length; row++) {
      lists.restrict(row, visit.limits()[row]);
    }
    leaves.search(visit.values(), false, lists);
    Neighbours found = lists.toUnsorted();
    int[] entries = filled(found.nodes());
    return new Messages.Finds(
        IntStream.of(entries).map(entry -> visit.rows()[entry / neighbours]).toArray(),
        Rows.pick(found.nodes(), entries),
        Rows.pick(found.costs(), 1, entries));
  }

  private static Leaves leavesOf(
      NodePiece nodes, Steps.Search search, Channel channel, int searches) {
    int firstNode = channel.shard * search.stride();
    return new Leaves(nodes.values(), search.width(), firstNode, search.leaves(), searches);
  }

  /** The entries of lists that hold a neighbour. */
  private static int[] filled(int[] nodes) {
    return IntStream.range(0, nodes.length)
        .filter(entry -> nodes[entry] != NeighbourLists.NO_NODE)
        .toArray();
  }

  /** An exhaustive search, of which only the costs are of use. */
  static void probe(Steps.Probe step, Channel channel) {
    int probes = step.probes().length / step.width();
    float[] values = channel.one(NodePiece.class).values();
    Leaves leaves = new Leaves(values, step.width(), 0, Integer.MAX_VALUE, probes);
    NeighbourLists lists = new NeighbourLists(probes, step.neighbours());
    leaves.search(step.probes(), false, lists);
    channel.send(channel.shard % step.mergers(), lists.toUnsorted());
  }

  static void mergeProbes(Steps.MergeProbes step, Channel channel) {
    var parts = channel.all(Neighbours.class);
    int length = step.neighbours();
    NeighbourLists lists = new NeighbourLists(parts.remove(parts.firstKey()), length);
    for (Neighbours part : parts.values()) {
      for (int entry = 0; entry < part.nodes().length; entry++) {
        lists.offer(
            entry / length, NeighbourLists.neighbour(part.costs()[entry], part.nodes()[entry]));
      }
    }
    channel.send(Channel.CLIENT, lists.toResult());
  }
}
