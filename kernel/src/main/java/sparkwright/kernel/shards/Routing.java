package sparkwright.kernel.shards;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.wire.Results.NodePiece;

/** The steps that split rows into shards. Until they are routed, a piece stands in for a shard. */
final class Routing {
  private Routing() {}

  static void sample(Steps.Sample step, Channel channel) {
    NodePiece piece = channel.one(NodePiece.class);
    int[] rows = draw(piece.copies().length, step.chance(), step.seed(), channel.shard);
    channel.send(0, Rows.pick(piece, step.width(), rows));
  }

  /** Each of a shard's rows with the same chance. */
  static int[] draw(int rows, double chance, long seed, int shard) {
    return IntStream.range(0, rows)
        .filter(row -> Hashing.uniform(seed, shard, row) < chance)
        .toArray();
  }

  static void growTree(Steps.GrowTree step, Channel channel) {
    float[] sample = Rows.joinPieces(channel.all(NodePiece.class).values()).values();
    ShardTree tree = ShardTree.grow(sample, step.width(), step.shards());
    int returned = Math.min(sample.length, step.returned() * step.width());
    channel.send(Channel.CLIENT, new Messages.GrownTree(tree, Arrays.copyOf(sample, returned)));
  }

  static void route(Steps.Route step, Channel channel) {
    NodePiece piece = channel.one(NodePiece.class);
    Buckets shards = new Buckets();
    for (int row = 0; row < piece.copies().length; row++) {
      shards.add(step.tree().shardOf(piece.values(), row, step.seed() + channel.shard), row);
    }
    shards.forEach((shard, rows) -> channel.send(shard, Rows.pick(piece, step.width(), rows)));
  }
}
