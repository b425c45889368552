package sparkwright.kernel.shards;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Numbers, filed by the shard that they concern. */
final class Buckets {
  private final List<IntStream.Builder> buckets = new ArrayList<>();

  void add(int shard, int item) {
    while (buckets.size() <= shard) {
      buckets.add(null);
    }
    if (buckets.get(shard) == null) {
      buckets.set(shard, IntStream.builder());
    }
    buckets.get(shard).add(item);
  }

  /** By rising shard, each with its numbers in the order they came. This can be done once. */
  void forEach(BiConsumer<Integer, int[]> action) {
    for (int shard = 0; shard < buckets.size(); shard++) {
      if (buckets.get(shard) != null) {
        action.accept(shard, buckets.get(shard).build().toArray());
      }
    }
  }
}
