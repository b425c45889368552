package sparkwright.kernel.large;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.TreeMap;
import java.util.stream.IntStream;
import sparkwright.kernel.wire.Wire;

/**
 * One step of Lloyd's iteration, in two stages. A task adds its rows up by cluster, and sends each
 * slice of the clusters to the task that merges it. So the client receives each centre once.
 */
public final class Sums {
  private Sums() {}

  /**
   * How the sums are kept and sliced.
   *
   * @param reach bounds each column's scaled values. It is empty if no means are wanted.
   */
  public record Layout(Grid grid, double[] reach, int k, int sliceClusters) {
    double[] stepsPerUnit() {
      return Arrays.stream(reach).map(it -> Grid.stepsPerUnit(grid.weight() * it)).toArray();
    }

    int length() {
      return Grid.COUNTS + reach.length;
    }
  }

  public record AddUp(Centres centres, Layout layout) {}

  public record MergeSums(Layout layout) {}

  /**
   * What a task read and did. It travels with the first slice. The checksum keeps 32 bits, so that
   * those of all tasks add up exactly.
   */
  public record Work(double checksum, double distances) {}

  /** The clusters of a slice that a task had rows of. */
  public record PartialSums(Work work, int[] clusters, long[] totals) {}

  /** A slice of the clusters. One that has no weight has a mean of zeros. */
  public record ClusterSlice(
      Work work,
      double[] distinct,
      double[] sizes,
      double[] weights,
      double[] costs,
      float[] means) {}

  public static Iterator<Piece> addUp(AddUp request, Iterator<Piece> blocks) {
    Layout layout = request.layout;
    double[] steps = layout.stepsPerUnit();
    long[][] totals = new long[layout.k][];
    Search search = request.centres.newSearch();
    Batch batch = new Batch(request.centres.space(), search.batch);
    long checksum = 0;
    while (blocks.hasNext()) {
      Piece block = blocks.next();
      checksum += block.key();
      batch.forEach(block.data(), () -> addBatch(batch, search, layout, steps, totals));
    }
    Work work = new Work(checksum & 0xffffffffL, search.distances);
    PrimitiveIterator.OfInt slices =
        IntStream.rangeClosed(0, (layout.k - 1) / layout.sliceClusters).iterator();
    return Piece.inBatches(
        () -> slices.hasNext() ? List.of(takeSlice(slices.nextInt(), totals, layout, work)) : null);
  }

  private static void addBatch(
      Batch batch, Search search, Layout layout, double[] steps, long[][] totals) {
    search.run(batch.rows, batch.count);
    for (int row = 0; row < batch.count; row++) {
      int label = search.labels[row];
      if (totals[label] == null) {
        totals[label] = new long[layout.length()];
      }
      layout.grid.count(totals[label], batch.copies[row], batch.weights[row], search.costs[row]);
      addRow(totals[label], batch.weights[row], batch.rows[row], steps);
    }
  }

  private static void addRow(long[] totals, double weight, double[] row, double[] steps) {
    for (int column = 0; column < steps.length; column++) {
      totals[Grid.COUNTS + column] += (long) (weight * row[column] * steps[column]);
    }
  }

  private static Piece takeSlice(int slice, long[][] totals, Layout layout, Work work) {
    int first = slice * layout.sliceClusters;
    int[] clusters =
        IntStream.range(0, Math.min(layout.sliceClusters, layout.k - first))
            .filter(at -> totals[first + at] != null)
            .toArray();
    long[] joined = new long[clusters.length * layout.length()];
    for (int at = 0; at < clusters.length; at++) {
      System.arraycopy(totals[first + clusters[at]], 0, joined, at * layout.length(), layout.length());
      totals[first + clusters[at]] = null;
    }
    return Piece.of(slice, new PartialSums(slice == 0 ? work : new Work(0, 0), clusters, joined));
  }

  public static Iterator<Piece> merge(MergeSums request, Iterator<Piece> pieces) {
    Layout layout = request.layout;
    TreeMap<Long, long[][]> slices = new TreeMap<>();
    double checksum = 0, distances = 0;
    while (pieces.hasNext()) {
      Piece piece = pieces.next();
      PartialSums part = Wire.read(piece.data(), PartialSums.class);
      checksum += part.work.checksum;
      distances += part.work.distances;
      int size = (int) Math.min(layout.sliceClusters, layout.k - piece.key() * layout.sliceClusters);
      long[][] totals = slices.computeIfAbsent(piece.key(), key -> new long[size][layout.length()]);
      for (int at = 0; at < part.clusters.length; at++) {
        long[] into = totals[part.clusters[at]];
        for (int column = 0; column < into.length; column++) {
          into[column] += part.totals[at * into.length + column];
        }
      }
    }
    List<Piece> results = new ArrayList<>();
    for (var slice : slices.entrySet()) {
      Work work = slice.getKey() == 0 ? new Work(checksum, distances) : new Work(0, 0);
      results.add(Piece.of(slice.getKey(), toResult(slice.getValue(), layout, work)));
    }
    return results.iterator();
  }

  private static ClusterSlice toResult(long[][] totals, Layout layout, Work work) {
    double[] steps = layout.stepsPerUnit();
    double[] weights = Arrays.stream(totals).mapToDouble(layout.grid::weightOf).toArray();
    float[] means = new float[totals.length * steps.length];
    for (int cluster = 0; cluster < totals.length; cluster++) {
      for (int column = 0; column < steps.length && weights[cluster] > 0; column++) {
        double sum = totals[cluster][Grid.COUNTS + column] / steps[column];
        means[cluster * steps.length + column] = (float) (sum / weights[cluster]);
      }
    }
    return new ClusterSlice(
        work,
        Arrays.stream(totals).mapToDouble(it -> it[Grid.DISTINCT]).toArray(),
        Arrays.stream(totals).mapToDouble(it -> it[Grid.SIZE]).toArray(),
        weights,
        Arrays.stream(totals).mapToDouble(layout.grid::costOf).toArray(),
        means);
  }

  /** Each piece's key picks {@code perKey} of the clusters. */
  public record MeasureGaps(Centres centres, int[] clusters, int perKey) {}

  /** The cost from each of some centres to the nearest other one. */
  public record Gaps(double[] costs) {}

  public static Iterator<Piece> gaps(MeasureGaps request, Iterator<Piece> keys) {
    List<Piece> results = new ArrayList<>();
    while (keys.hasNext()) {
      long key = keys.next().key();
      var clusters = Arrays.stream(request.clusters).skip(key * request.perKey).limit(request.perKey);
      Search search = request.centres.newSearch();
      results.add(Piece.of(key, new Gaps(clusters.mapToDouble(search::gapOf).toArray())));
    }
    return results.iterator();
  }
}
