package sparkwright.kernel.shards;

import static sparkwright.kernel.graphs.NeighbourLists.NO_NODE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.wire.Results.Neighbours;
import sparkwright.kernel.wire.Results.NodePiece;

/** Turns neighbour lists into edges. Both ends of an edge weigh it, and get the same bits. */
final class Linking {
  private final Steps.Search search;
  private final int firstNode;
  private final int rows;
  private final Neighbours lists;
  private final Collection<Messages.Choices> choices;

  /** The nodes of other shards that may be the far end of an edge, in rising order. */
  private final int[] remoteNodes;

  /** Of this shard's rows, and then of the remote nodes. An end is an index into these. */
  private final double[] widths;

  Linking(Steps.Search search, Steps.Widths rule, Neighbours lists, Channel channel) {
    this.search = search;
    this.lists = lists;
    firstNode = channel.shard * search.stride();
    rows = lists.nodes().length / search.neighbours();
    choices = channel.all(Messages.Choices.class).values();
    remoteNodes = choices.stream().flatMapToInt(some -> IntStream.of(some.nodes())).toArray();
    List<double[]> parts = new ArrayList<>(List.of(widthsOf(lists, search.neighbours(), rule)));
    choices.forEach(some -> parts.add(some.widths()));
    widths = parts.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** Ends the search, and tells other shards which of their rows were chosen. */
  static void choose(Steps.Choose step, Channel channel) {
    int length = step.search().neighbours();
    int stride = step.search().stride();
    Neighbours lists = withFinds(channel, length);
    double[] widths = widthsOf(lists, length, step.widths());
    channel.keepAll(NodePiece.class);
    channel.keep(lists);

    Buckets remote = new Buckets();
    for (int entry = 0; entry < lists.nodes().length; entry++) {
      int node = lists.nodes()[entry];
      if (node != NO_NODE && node / stride != channel.shard) {
        remote.add(node / stride, entry);
      }
    }
    Map<Integer, int[]> chosen = new HashMap<>();
    remote.forEach(chosen::put);
    Map<Integer, int[]> found = new HashMap<>();
    channel.one(Messages.Found.class).borders().forEach(one -> found.put(one.shard(), one.rows()));
    chosen.keySet().forEach(shard -> found.putIfAbsent(shard, new int[0]));

    int firstNode = channel.shard * stride;
    found.forEach(
        (shard, foundRows) -> {
          int[] entries = chosen.getOrDefault(shard, new int[0]);
          int[] choosers = IntStream.of(entries).map(entry -> entry / length).toArray();
          IntStream either = IntStream.concat(IntStream.of(choosers), IntStream.of(foundRows));
          int[] known = border(shard, either).rows();
          channel.send(
              shard,
              new Messages.Choices(
                  IntStream.of(choosers).map(row -> firstNode + row).toArray(),
                  IntStream.of(entries).map(entry -> lists.nodes()[entry] % stride).toArray(),
                  Rows.pick(lists.costs(), 1, entries),
                  IntStream.of(known).map(row -> firstNode + row).toArray(),
                  IntStream.of(known).mapToDouble(row -> widths[row]).toArray()));
        });
  }

  private static Neighbours withFinds(Channel channel, int length) {
    NeighbourLists lists = new NeighbourLists(channel.one(Neighbours.class), length);
    for (Messages.Finds finds : channel.all(Messages.Finds.class).values()) {
      for (int at = 0; at < finds.rows().length; at++) {
        long neighbour = NeighbourLists.neighbour(finds.costs()[at], finds.nodes()[at]);
        lists.offer(finds.rows()[at], neighbour);
      }
    }
    return lists.toUnsorted();
  }

  static Messages.Border border(int shard, IntStream rows) {
    BitSet distinct = new BitSet();
    rows.forEach(distinct::set);
    return new Messages.Border(shard, distinct.stream().toArray());
  }

  private static double[] widthsOf(Neighbours lists, int length, Steps.Widths rule) {
    double[] widths = new double[lists.nodes().length / length];
    for (int row = 0; row < widths.length; row++) {
      double total = 0;
      for (int entry = row * length; entry < (row + 1) * length; entry++) {
        total += lists.nodes()[entry] == NO_NODE ? 0 : Math.sqrt(lists.costs()[entry]);
      }
      widths[row] = Math.max(rule.least(), rule.share() * total / length);
    }
    return widths;
  }

  Messages.Edges edges(Steps.Rule rule) {
    int[] starts = new int[rows + 1];
    forEachChoice((row, end, cost) -> starts[row + 1]++);
    Rows.accumulate(starts);
    int[] free = starts.clone();
    long[] entries = new long[starts[rows]];
    forEachChoice(
        (row, end, cost) ->
            entries[free[row]++] = (long) end << Integer.SIZE | Float.floatToRawIntBits(cost));

    int[] ends = new int[entries.length];
    float[] weights = new float[entries.length];
    int[] kept = new int[rows + 1];
    for (int row = 0; row < rows; row++) {
      int count = kept[row];
      Arrays.sort(entries, starts[row], starts[row + 1]);
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        int end = (int) (entries[at] >> Integer.SIZE);
        float cost = Float.intBitsToFloat((int) entries[at]);
        // An edge that both ends chose is listed twice.
        boolean isMutual = at + 1 < starts[row + 1] && entries[at + 1] >> Integer.SIZE == end;
        at += isMutual ? 1 : 0;
        double similarity = StrictMath.exp(-cost / (widths[row] * widths[end]));
        if ((isMutual || !rule.mutual()) && similarity >= rule.threshold()) {
          ends[count] = end;
          weights[count++] = (float) Math.max(similarity, rule.leastWeight());
        }
      }
      kept[row + 1] = count;
    }
    return withGhosts(kept, Arrays.copyOf(ends, kept[rows]), Arrays.copyOf(weights, kept[rows]));
  }

  private interface ChoiceVisitor {
    void visit(int row, int end, float cost);
  }

  /** Visits each choice from the side of each of its ends that is in this shard. */
  private void forEachChoice(ChoiceVisitor visitor) {
    int length = search.neighbours();
    for (int row = 0; row < rows; row++) {
      for (int entry = row * length; entry < (row + 1) * length; entry++) {
        if (lists.nodes()[entry] != NO_NODE) {
          int end = endOf(lists.nodes()[entry]);
          visitor.visit(row, end, lists.costs()[entry]);
          if (end < rows) {
            visitor.visit(end, row, lists.costs()[entry]);
          }
        }
      }
    }
    for (Messages.Choices some : choices) {
      for (int at = 0; at < some.rows().length; at++) {
        visitor.visit(some.rows()[at], endOf(some.choosers()[at]), some.costs()[at]);
      }
    }
  }

  private int endOf(int node) {
    int row = node - firstNode;
    return row >= 0 && row < rows ? row : rows + Arrays.binarySearch(remoteNodes, node);
  }

  /** Renumbers the remote nodes that have an edge as ghosts, and lists the rows that they meet. */
  private Messages.Edges withGhosts(int[] starts, int[] ends, float[] weights) {
    int[] ghosts = new int[remoteNodes.length + 1];
    Buckets met = new Buckets();
    for (int row = 0; row < rows; row++) {
      int lastShard = -1;
      for (int at = starts[row]; at < starts[row + 1]; at++) {
        if (ends[at] >= rows) {
          ghosts[ends[at] - rows + 1] = 1;
          int shard = remoteNodes[ends[at] - rows] / search.stride();
          if (shard != lastShard) {
            met.add(shard, row);
          }
          lastShard = shard;
        }
      }
    }
    Rows.accumulate(ghosts);
    Arrays.setAll(ends, at -> ends[at] < rows ? ends[at] : rows + ghosts[ends[at] - rows]);
    List<Messages.Border> borders = new ArrayList<>();
    met.forEach((shard, some) -> borders.add(new Messages.Border(shard, some)));
    return new Messages.Edges(starts, ends, weights, borders);
  }
}
