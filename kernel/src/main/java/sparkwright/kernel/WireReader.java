package sparkwright.kernel;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * Reads the one format that blocks, requests and results share: little-endian doubles, with each
 * array led by its length.
 */
final class WireReader {
  private final DoubleBuffer doubles;

  WireReader(byte[] bytes) {
    doubles = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }

  double number() {
    return doubles.get();
  }

  int integer() {
    return (int) number();
  }

  boolean flag() {
    return number() != 0;
  }

  double[] array() {
    double[] values = new double[integer()];
    doubles.get(values);
    return values;
  }

  /** The next array, without copying it. */
  DoubleBuffer view() {
    int length = integer();
    DoubleBuffer view = doubles.slice(doubles.position(), length);
    doubles.position(doubles.position() + length);
    return view;
  }
}
