package sparkwright.kernel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;

/** Writes what {@link WireReader} reads. Arrays are copied once, by {@link #toBytes}. */
final class WireWriter {
  private final List<double[]> pieces = new ArrayList<>();

  WireWriter number(double value) {
    pieces.add(new double[] {value});
    return this;
  }

  WireWriter flag(boolean value) {
    return number(value ? 1 : 0);
  }

  WireWriter array(double[] values) {
    return joined(List.of(values));
  }

  /** One array made of several. */
  WireWriter joined(List<double[]> parts) {
    number(parts.stream().mapToInt(part -> part.length).sum());
    pieces.addAll(parts);
    return this;
  }

  byte[] toBytes() {
    int length = pieces.stream().mapToInt(piece -> piece.length).sum();
    ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(length, Double.BYTES));
    DoubleBuffer doubles = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    pieces.forEach(doubles::put);
    return bytes.array();
  }
}
