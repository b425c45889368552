package sparkwright.kernel.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;

/**
 * Reads plain numbers, to the nearest double: a sign, digits, a point or a comma with any further
 * digits, and an exponent. Only the first digits are required, and spaces may stand around it all.
 */
final class NumberParser {
  /** A double holds this many digits exactly, and so one division rounds them correctly. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS).toArray();

  /** The decimal mark of the last number, or 0 if it had none. */
  byte mark;

  /** NaN for other text, and for a number too large for a double. */
  double parse(byte[] text, int start, int end) {
    while (start < end && text[start] == ' ') {
      start++;
    }
    while (start < end && text[end - 1] == ' ') {
      end--;
    }
    int first = afterSign(text, start, end);
    int markAt = -1;
    long digits = 0;
    int at = first;
    for (; at < end; at++) {
      byte next = text[at];
      if (next >= '0' && next <= '9') {
        digits = 10 * digits + (next - '0');
      } else if ((next == '.' || next == ',') && markAt < 0 && at > first) {
        markAt = at;
      } else {
        break;
      }
    }
    if (at == first || at < end && !isExponent(text, at, end)) {
      return Double.NaN;
    }
    mark = markAt < 0 ? 0 : text[markAt];
    if (at < end || end - first > EXACT_DIGITS) {
      return parseAny(text, start, end);
    }
    double size = digits / POWERS_OF_TEN[markAt < 0 ? 0 : end - markAt - 1];
    return text[start] == '-' ? -size : size;
  }

  private static int afterSign(byte[] text, int at, int end) {
    return at < end && (text[at] == '-' || text[at] == '+') ? at + 1 : at;
  }

  private static boolean isExponent(byte[] text, int start, int end) {
    int first = afterSign(text, start + 1, end);
    int at = first;
    while (at < end && text[at] >= '0' && text[at] <= '9') {
      at++;
    }
    return (text[start] == 'e' || text[start] == 'E') && at > first && at == end;
  }

  /** Spark ships Jackson, whose parser is as exact as Java's and several times faster. */
  private static double parseAny(byte[] text, int start, int end) {
    String written = new String(text, start, end - start, StandardCharsets.ISO_8859_1);
    double value = NumberInput.parseDouble(written.replace(',', '.'), true);
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
