package sparkwright.kernel.shards;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.graphs.Balls;
import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.wire.Results.NodePiece;
import sparkwright.kernel.wire.Wire;

class ShardsTest {
  private static final Steps.Widths WIDTHS = new Steps.Widths(0.5, 1e-100);

  @Property
  void anExactSearchGivesTheDegreesOfTheFormula(Random random) {
    int width = random.nextInt(1, 6);
    int rows = random.nextInt(30, 400);
    int neighbours = random.nextInt(1, 12);
    boolean mutual = random.nextBoolean();
    float[] values = gaussians(random, rows * width);
    // With many shards, some hold fewer rows than a list does.
    int shards = random.nextInt(1, 12);
    List<Messages.Sketch> sketches = build(values, width, neighbours, shards, mutual, random);

    float[] ordered = Rows.join(sketches.stream().map(one -> one.landmarks().values()).toList());
    double[] found =
        sketches.stream().flatMapToDouble(one -> Arrays.stream(one.volumes())).toArray();
    assertEquals(values.length, ordered.length);
    assertArrayEquals(degrees(ordered, width, neighbours, mutual), found, 1e-4);
  }

  @Test
  void identicalRowsAreSharedOutEvenly() {
    float[] values = new float[8000 * 2];
    Arrays.fill(values, 3);
    ShardTree tree = ShardTree.grow(Arrays.copyOf(values, 1000 * 2), 2, 5);
    int[] sizes = new int[5];
    IntStream.range(0, 8000).forEach(row -> sizes[tree.shardOf(values, row, 1)]++);
    assertTrue(Arrays.stream(sizes).allMatch(size -> Math.abs(size - 1600) < 200));
  }

  @Test
  void aFewLeavesHoldMostNeighbours() {
    int rows = 6400;
    float[] drawn = gaussians(new Random(1), rows * 4);
    float[] values = Rows.pick(drawn, 4, Balls.order(drawn, 4));
    NeighbourLists lists = new NeighbourLists(rows, 10);
    new Leaves(values, 4, 0, 12, rows).search(values, true, lists);
    int[] found = lists.toResult().nodes();
    int hits = 0;
    for (int row = 0; row < rows; row += 64) {
      List<Integer> exact = nearest(values, 4, row, 10);
      hits += (int) Arrays.stream(found, row * 10, row * 10 + 10).filter(exact::contains).count();
    }
    assertTrue(hits > 950, hits + " of 1000");
  }

  @Property
  void groupsNeverCrossAWeakTie(Random random) {
    // A chain with two weak ties, which cut off five rows in its middle.
    int rows = random.nextInt(200, 600);
    int first = random.nextInt(20, rows - 20);
    int[] starts = new int[rows + 1];
    int[] targets = new int[2 * rows - 2];
    float[] weights = new float[targets.length];
    for (int row = 0, at = 0; row < rows; starts[++row] = at) {
      for (int other : new int[] {row - 1, row + 1}) {
        if (other >= 0 && other < rows) {
          int upper = Math.max(row, other);
          weights[at] = upper == first || upper == first + 5 ? 1e-4f : 1 + upper % 7 / 10f;
          targets[at++] = other;
        }
      }
    }
    Grouping grouping = Grouping.of(new Matrix(starts, targets, weights), 12);
    assertEquals(12, grouping.volumes().length);
    assertEquals(5, grouping.members().size(grouping.groups()[first]));
    assertEquals(grouping.groups()[first], grouping.groups()[first + 4]);
  }

  /** Runs the steps as Spark would, with every node a group and a landmark. */
  private static List<Messages.Sketch> build(
      float[] values, int width, int neighbours, int shards, boolean mutual, Random random) {
    ShardTree tree = ShardTree.grow(Arrays.copyOf(values, 20 * width), width, shards);
    var search = new Steps.Search(width, neighbours, Integer.MAX_VALUE, 1000);
    var rule = new Steps.Rule(WIDTHS, mutual, 0, 1e-10);
    byte[] piece = Wire.write(new NodePiece(new double[values.length / width], values));
    Map<Integer, List<Channel.Message>> inboxes =
        Map.of(0, new ArrayList<>(List.of(new Channel.Message(0, piece))));
    for (Record step :
        List.<Record>of(
            new Steps.Route(width, tree, 1),
            new Steps.SearchHome(search, tree, shards),
            new Steps.HostVisitors(search),
            new Steps.Choose(search, WIDTHS),
            new Steps.Link(search, rule, 1, 1000, new Steps.LandmarkRule(1, 0, 0), 0, 1))) {
      Map<Integer, List<Channel.Message>> next = new TreeMap<>();
      inboxes.forEach(
          (shard, messages) -> {
            Collections.shuffle(messages, random);
            Channel channel = new Channel(shard, messages);
            Steps.take(Wire.write(step), null, channel);
            for (Channel.Message message : channel.sent()) {
              next.computeIfAbsent(message.peer(), unused -> new ArrayList<>())
                  .add(new Channel.Message(shard, message.bytes()));
            }
          });
      inboxes = next;
    }
    return List.copyOf(
        new Channel(0, inboxes.get(Channel.CLIENT)).all(Messages.Sketch.class).values());
  }

  private static double[] degrees(float[] values, int width, int neighbours, boolean mutual) {
    int rows = values.length / width;
    List<List<Integer>> lists =
        IntStream.range(0, rows).mapToObj(row -> nearest(values, width, row, neighbours)).toList();
    double[] widths = new double[rows];
    for (int row = 0; row < rows; row++) {
      for (int other : lists.get(row)) {
        widths[row] += Math.sqrt(cost(values, width, row, other)) / neighbours / 2;
      }
    }
    double[] degrees = new double[rows];
    for (int row = 0; row < rows; row++) {
      for (int other = 0; other < rows; other++) {
        boolean chose = lists.get(row).contains(other);
        boolean isChosen = lists.get(other).contains(row);
        if (mutual ? chose && isChosen : chose || isChosen) {
          degrees[row] += Math.exp(-cost(values, width, row, other) / widths[row] / widths[other]);
        }
      }
    }
    return degrees;
  }

  private static List<Integer> nearest(float[] values, int width, int row, int count) {
    return IntStream.range(0, values.length / width)
        .filter(other -> other != row)
        .boxed()
        .sorted(Comparator.comparingDouble(other -> cost(values, width, row, other)))
        .limit(count)
        .toList();
  }

  private static double cost(float[] values, int width, int row, int other) {
    double cost = 0;
    for (int column = 0; column < width; column++) {
      double gap = values[row * width + column] - values[other * width + column];
      cost += gap * gap;
    }
    return cost;
  }

  private static float[] gaussians(Random random, int count) {
    float[] values = new float[count];
    for (int at = 0; at < count; at++) {
      values[at] = (float) random.nextGaussian();
    }
    return values;
  }
}
