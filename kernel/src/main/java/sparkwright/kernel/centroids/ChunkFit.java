package sparkwright.kernel.centroids;

import java.util.Arrays;
import java.util.List;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Tile;

/** Lloyd's iteration inside one block, with means and modes. An empty cluster stays where it is. */
public final class ChunkFit {
  /** A fit ends at the limit, on standing still, or once its cost falls by under {@code gain}. */
  public record Limits(int maxIterations, double movement, double gain) {}

  private ChunkFit() {}

  /** The totals of the last assignment. */
  public static Totals run(Block block, Space space, double[] start, Limits limits) {
    Metric metric = space.metric();
    List<Tile> tiles = block.tiles(space);
    Loops loops = block.loops();
    double[] centres = start.clone();
    double lastCost = Double.POSITIVE_INFINITY;
    long distances = 0;
    for (int iteration = 1; ; iteration++) {
      Totals totals = new Totals(centres.length / metric.width(), metric.numbers(), 0);
      CentreSearch search = new CentreSearch(loops, metric, centres);
      for (Tile tile : tiles) {
        totals.add(tile, search.search(tile), metric, centres);
      }
      distances += search.distances();
      double movement = moveToMeans(totals, metric, centres);
      boolean modesChanged = moveToModes(totals.tally, metric, centres);
      boolean standsStill = movement <= limits.movement && !modesChanged;
      boolean gainsLittle = limits.gain > 0 && totals.cost() >= lastCost * (1 - limits.gain);
      lastCost = totals.cost();
      if (iteration >= limits.maxIterations || standsStill || gainsLittle) {
        return totals.countDistances(distances);
      }
    }
  }

  /** Returns the summed squared movement. */
  private static double moveToMeans(Totals totals, Metric metric, double[] centres) {
    double movement = 0;
    for (int cluster = 0; cluster < totals.weights.length; cluster++) {
      if (totals.weights[cluster] == 0) {
        continue;
      }
      for (int column = 0; column < metric.numbers(); column++) {
        double mean = totals.sums[cluster * metric.numbers() + column] / totals.weights[cluster];
        int cell = cluster * metric.width() + column;
        movement += (mean - centres[cell]) * (mean - centres[cell]);
        centres[cell] = mean;
      }
    }
    return movement;
  }

  /** Returns whether a mode changed. The lowest code wins a tie. */
  private static boolean moveToModes(Tally tally, Metric metric, double[] centres) {
    double[] before = centres.clone();
    double[] heaviest = new double[centres.length];
    for (long key : tally.sortedKeys()) {
      int cell = Tally.cell(key);
      if (cell % metric.width() >= metric.numbers() && tally.weight(key) > heaviest[cell]) {
        heaviest[cell] = tally.weight(key);
        centres[cell] = Tally.bin(key);
      }
    }
    return !Arrays.equals(before, centres);
  }
}
