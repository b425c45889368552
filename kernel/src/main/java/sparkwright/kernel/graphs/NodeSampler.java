package sparkwright.kernel.graphs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Hashing;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.wire.Results;

/** Draws a graph's nodes from a block, and rounds them to single precision. */
public final class NodeSampler {
  private final List<Results.NodePiece> pieces = new ArrayList<>();
  private final double[] copies;
  private final float[] values;
  private final int width;
  private int rows;

  private NodeSampler(int pieceRows, int width) {
    this.width = width;
    copies = new double[pieceRows];
    values = new float[pieceRows * width];
  }

  /** Draws each row with the same chance, into pieces of at most {@code pieceRows}. */
  public static List<Results.NodePiece> draw(
      Block block, Space space, double chance, long seed, int pieceRows) {
    NodeSampler sampler = new NodeSampler(Math.min(pieceRows, block.rows()), block.width());
    block.forEachTile(
        space,
        (tile, first) -> {
          for (int row = 0; row < tile.rows; row++) {
            if (Hashing.uniform(seed, block.id(), first + row) < chance) {
              sampler.add(tile, row);
            }
          }
        });
    if (sampler.rows > 0) {
      sampler.endPiece();
    }
    return sampler.pieces;
  }

  private void add(Tile tile, int row) {
    for (int column = 0; column < width; column++) {
      values[rows * width + column] = (float) tile.columns[column][row];
    }
    copies[rows++] = tile.copies[row];
    if (rows == copies.length) {
      endPiece();
    }
  }

  private void endPiece() {
    pieces.add(
        new Results.NodePiece(Arrays.copyOf(copies, rows), Arrays.copyOf(values, rows * width)));
    rows = 0;
  }
}
