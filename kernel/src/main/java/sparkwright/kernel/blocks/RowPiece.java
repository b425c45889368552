package sparkwright.kernel.blocks;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Some raw rows of one block, on their way to the task that packs it. Pieces can be almost as many
 * as rows, and never reach the client, so they are written without the reflection of a message.
 *
 * @param values the rows, one after another
 * @param weights the weight of one copy of each row, or none if all are 1
 * @param copies how often each row occurs, or none if each does once
 */
public record RowPiece(int block, Values values, double[] weights, double[] copies) {
  /** The block, and the lengths of the weights, the copies and the doubles. Floats come last. */
  private static final int HEAD_BYTES = 4 * Integer.BYTES;

  public byte[] toBytes() {
    int doubles = values.doubles().limit();
    int floatsAt = HEAD_BYTES + Double.BYTES * (weights.length + copies.length + doubles);
    byte[] bytes = new byte[floatsAt + Float.BYTES * values.floats().limit()];
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    buffer.putInt(block).putInt(weights.length).putInt(copies.length).putInt(doubles);
    buffer.asDoubleBuffer().put(weights).put(copies).put(values.doubles().slice());
    buffer.position(floatsAt).asFloatBuffer().put(values.floats().slice());
    return bytes;
  }

  /** The values are a view of the bytes. */
  public static RowPiece read(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int block = buffer.getInt();
    double[] weights = new double[buffer.getInt()];
    double[] copies = new double[buffer.getInt()];
    int length = buffer.getInt();
    var doubles = buffer.asDoubleBuffer().get(weights).get(copies).slice().limit(length);
    buffer.position(HEAD_BYTES + Double.BYTES * (weights.length + copies.length + length));
    return new RowPiece(block, new Values(doubles, buffer.asFloatBuffer()), weights, copies);
  }
}
