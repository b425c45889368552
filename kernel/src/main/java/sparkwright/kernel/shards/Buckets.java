package sparkwright.kernel.shards;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Numbers, filed by the shard that they concern. */
final class Buckets {
  private final SortedMap<Integer, IntStream.Builder> buckets = new TreeMap<>();

  void add(int shard, int item) {
    buckets.computeIfAbsent(shard, unused -> IntStream.builder()).add(item);
  }

  /** By rising shard, each with its numbers in the order they came. This can be done once. */
  void forEach(BiConsumer<Integer, int[]> action) {
    buckets.forEach((shard, items) -> action.accept(shard, items.build().toArray()));
  }
}
