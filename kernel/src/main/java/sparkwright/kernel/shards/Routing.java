package sparkwright.kernel.shards;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.wire.Results.NodePiece;

/** The steps that split rows into shards. Until they are routed, a piece stands in for a shard. */
final class Routing {
  private Routing() {}

  static void sample(Steps.Sample step, Mail mail) {
    NodePiece piece = mail.one(NodePiece.class);
    int[] rows = draw(piece.copies().length, step.chance(), step.seed(), mail.shard);
    mail.send(0, Rows.pick(piece, step.width(), rows));
  }

  /** Each of a shard's rows with the same chance. */
  static int[] draw(int rows, double chance, long seed, int shard) {
    return IntStream.range(0, rows)
        .filter(row -> Hashing.uniform(seed, shard, row) < chance)
        .toArray();
  }

  static void plant(Steps.Plant step, Mail mail) {
    float[] sample = Rows.joinPieces(mail.all(NodePiece.class).values()).values();
    ShardTree tree = ShardTree.grow(sample, step.width(), step.shards());
    int returned = Math.min(sample.length, step.returned() * step.width());
    mail.send(Mail.CLIENT, new Letters.Planted(tree, Arrays.copyOf(sample, returned)));
  }

  static void route(Steps.Route step, Mail mail) {
    NodePiece piece = mail.one(NodePiece.class);
    Buckets shards = new Buckets();
    for (int row = 0; row < piece.copies().length; row++) {
      shards.add(step.tree().shardOf(piece.values(), row, step.seed() + mail.shard), row);
    }
    shards.forEach((shard, rows) -> mail.send(shard, Rows.pick(piece, step.width(), rows)));
  }
}
