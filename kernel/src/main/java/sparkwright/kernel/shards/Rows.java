package sparkwright.kernel.shards;

import java.util.Arrays;
import java.util.Collection;
import sparkwright.kernel.wire.Results.NodePiece;

/** Picks and joins rows that are stored one after another. */
final class Rows {
  private Rows() {}

  static float[] pick(float[] values, int width, int[] rows) {
    float[] picked = new float[rows.length * width];
    for (int at = 0; at < rows.length; at++) {
      System.arraycopy(values, rows[at] * width, picked, at * width, width);
    }
    return picked;
  }

  static int[] pick(int[] values, int[] rows) {
    return Arrays.stream(rows).map(row -> values[row]).toArray();
  }

  static NodePiece pick(NodePiece piece, int width, int[] rows) {
    double[] copies = Arrays.stream(rows).mapToDouble(row -> piece.copies()[row]).toArray();
    return new NodePiece(copies, pick(piece.values(), width, rows));
  }

  /** Turns counts into running totals. */
  static void accumulate(int[] counts) {
    for (int at = 1; at < counts.length; at++) {
      counts[at] += counts[at - 1];
    }
  }

  static float[] join(Collection<float[]> parts) {
    float[] joined = new float[parts.stream().mapToInt(part -> part.length).sum()];
    int filled = 0;
    for (float[] part : parts) {
      System.arraycopy(part, 0, joined, filled, part.length);
      filled += part.length;
    }
    return joined;
  }

  static NodePiece joinPieces(Collection<NodePiece> pieces) {
    return new NodePiece(
        pieces.stream().flatMapToDouble(piece -> Arrays.stream(piece.copies())).toArray(),
        join(pieces.stream().map(NodePiece::values).toList()));
  }
}
