package sparkwright.kernel.centroids;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Results;

/**
 * Draws each row by itself, with the chance {@code perRow + weight * (perWeight + perCost * cost)},
 * where the cost is to the nearest centre. A drawn row's weight is divided by its chance.
 */
public record Sampler(
    double perRow, double perWeight, double perCost, double[] centres, long seed) {
  public Results.Sample draw(Block block, Space space) {
    // One centre is too little work to be worth having the vector loops compiled.
    Loops loops = centres.length > block.width() ? block.loops() : Loops.PLAIN;
    CentreSearch search = new CentreSearch(loops, space.metric(), centres);
    double[] noCosts = new double[Tile.CAPACITY];
    List<double[]> rows = new ArrayList<>();
    DoubleStream.Builder weights = DoubleStream.builder();
    DoubleStream.Builder copies = DoubleStream.builder();
    block.forEachTile(
        space,
        (tile, first) -> {
          double[] costs = perCost > 0 ? search.search(tile).costs : noCosts;
          for (int row = 0; row < tile.rows; row++) {
            double weight = tile.weights[row];
            double chance = perRow + weight * (perWeight + perCost * costs[row]);
            if (Hashing.uniform(seed, block.id(), first + row) < chance) {
              rows.add(tile.row(row));
              weights.add(weight / Math.min(1, chance));
              copies.add(tile.copies[row]);
            }
          }
        });
    double[] values = Tile.join(rows, block.width());
    return new Results.Sample(values, weights.build().toArray(), copies.build().toArray());
  }
}
