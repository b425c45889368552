package sparkwright.kernel.sparse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sparkwright.kernel.large.Grid;
import sparkwright.kernel.large.Piece;
import sparkwright.kernel.wire.Wire;

/** One step of Lloyd's iteration on sparse rows, in two stages, and in sums of whole numbers. */
public final class SparseSums {
  /** A task sends its sums on whenever it holds this many rows and values. */
  private static final int VALUES_HELD = 1 << 22;

  /** After a cluster's counts comes a sum of its rows' hashes, which shows if they change. */
  private static final int CHECKSUM = Grid.COUNTS;

  private static final int CHECKSUM_MASK = 0xFFFF;

  /** {@code reach} bounds the size of a value. */
  public record Layout(int length, Grid grid, double reach) {}

  /**
   * While no centre takes rows, a hash deals them out at no cost.
   *
   * @param twins for each cluster, the one that gets half of its rows: itself, unless it is split
   */
  public record AddUpSparse(
      SparseSearch.SparseCentres centres, Layout layout, int[] twins, long seed) {}

  /** A mean keeps its largest {@code mostSlots} of the slots that {@code leastRows} rows have. */
  public record MergeSparse(Layout layout, int leastRows, int mostSlots) {}

  public record SparsePart(long[] counts, int[] slots, long[] sums, int[] rows) {}

  public record SparseCluster(
      double size, double weight, double cost, double checksum, int[] slots, float[] means) {}

  private record Member(SparseBlock block, int row, double cost) {}

  private final Layout layout;
  private final double steps;
  private final long[] counts = new long[CHECKSUM + 1];
  private final long[] sums;
  private final int[] rows;
  private final int[] touched;
  private int touchedCount;

  /** Room for the sums of one cluster at a time. */
  private SparseSums(Layout layout) {
    this.layout = layout;
    steps = Grid.stepsPerUnit(layout.grid.weight() * layout.reach);
    sums = new long[layout.length];
    rows = new int[layout.length];
    touched = new int[layout.length];
  }

  public static Iterator<Piece> addUp(AddUpSparse request, Iterator<Piece> blocks) {
    SparseSearch search = new SparseSearch(request.centres);
    SparseSums sums = new SparseSums(request.layout);
    return Piece.inBatches(
        () -> {
          if (!blocks.hasNext()) {
            return null;
          }
          TreeMap<Integer, List<Member>> clusters = new TreeMap<>();
          for (int held = 0; held < VALUES_HELD && blocks.hasNext(); ) {
            SparseBlock block = Wire.read(blocks.next().data(), SparseBlock.class);
            held += block.slots().length + block.weights().length;
            assign(request, search, block, clusters);
          }
          List<Piece> parts = new ArrayList<>();
          clusters.forEach(
              (cluster, members) -> {
                members.forEach(sums::add);
                parts.add(Piece.of(cluster, sums.take()));
              });
          return parts;
        });
  }

  private static void assign(
      AddUpSparse request,
      SparseSearch search,
      SparseBlock block,
      TreeMap<Integer, List<Member>> clusters) {
    int[] starts = block.starts();
    for (int row = 0; row < block.weights().length; row++) {
      int cluster = search.nearest(block.slots(), block.values(), starts[row], starts[row + 1]);
      boolean isDealt = search.cost == Double.POSITIVE_INFINITY;
      if (isDealt) {
        cluster = (int) (block.hash(request.seed, row) % request.twins.length);
      } else if (request.twins[cluster] != cluster && block.hash(request.seed, row) % 2 == 0) {
        cluster = request.twins[cluster];
      }
      Member member = new Member(block, row, isDealt ? 0 : search.cost);
      clusters.computeIfAbsent(cluster, key -> new ArrayList<>()).add(member);
    }
  }

  /** The pieces come cluster by cluster. */
  public static Iterator<Piece> merge(MergeSparse request, Iterator<Piece> pieces) {
    SparseSums sums = new SparseSums(request.layout);
    List<Piece> results = new ArrayList<>();
    Piece piece = pieces.hasNext() ? pieces.next() : null;
    while (piece != null) {
      long cluster = piece.key();
      for (; piece != null && piece.key() == cluster; piece = pieces.hasNext() ? pieces.next() : null) {
        sums.add(Wire.read(piece.data(), SparsePart.class));
      }
      results.add(Piece.of(cluster, sums.toResult(sums.take(), request)));
    }
    return results.iterator();
  }

  private void add(Member member) {
    SparseBlock block = member.block;
    double weight = block.weights()[member.row];
    layout.grid.count(counts, 1, weight, member.cost);
    counts[CHECKSUM] += block.hash(0, member.row) & CHECKSUM_MASK;
    for (int at = block.starts()[member.row]; weight > 0 && at < block.starts()[member.row + 1]; at++) {
      add(block.slots()[at], (long) (weight * block.values()[at] * steps), 1);
    }
  }

  private void add(SparsePart part) {
    Arrays.setAll(counts, at -> counts[at] + part.counts[at]);
    for (int at = 0; at < part.slots.length; at++) {
      add(part.slots[at], part.sums[at], part.rows[at]);
    }
  }

  private void add(int slot, long sum, int count) {
    if (rows[slot] == 0) {
      touched[touchedCount++] = slot;
    }
    sums[slot] += sum;
    rows[slot] = (int) Math.min(Integer.MAX_VALUE, (long) rows[slot] + count);
  }

  /** Gives the sums so far, and starts again from nothing. */
  private SparsePart take() {
    int[] slots = Arrays.copyOf(touched, touchedCount);
    var part = new SparsePart(counts.clone(), slots, new long[slots.length], new int[slots.length]);
    for (int at = 0; at < slots.length; at++) {
      part.sums[at] = sums[slots[at]];
      part.rows[at] = rows[slots[at]];
      sums[slots[at]] = 0;
      rows[slots[at]] = 0;
    }
    Arrays.fill(counts, 0);
    touchedCount = 0;
    return part;
  }

  private SparseCluster toResult(SparsePart all, MergeSparse request) {
    Comparator<Integer> bySlot = Comparator.comparingInt(at -> all.slots[at]);
    Comparator<Integer> largestFirst = Comparator.comparingLong(at -> -Math.abs(all.sums[at]));
    List<Integer> kept =
        IntStream.range(0, all.slots.length)
            .filter(at -> all.rows[at] >= request.leastRows && all.sums[at] != 0)
            .boxed()
            .toList();
    if (kept.size() > request.mostSlots) {
      kept = kept.stream().sorted(largestFirst.thenComparing(bySlot)).limit(request.mostSlots).toList();
    }
    kept = kept.stream().sorted(bySlot).toList();
    double weight = layout.grid.weightOf(all.counts);
    float[] means = new float[kept.size()];
    for (int at = 0; at < means.length; at++) {
      means[at] = (float) (all.sums[kept.get(at)] / steps / weight);
    }
    return new SparseCluster(
        all.counts[Grid.SIZE],
        weight,
        layout.grid.costOf(all.counts),
        all.counts[CHECKSUM],
        kept.stream().mapToInt(at -> all.slots[at]).toArray(),
        means);
  }
}
