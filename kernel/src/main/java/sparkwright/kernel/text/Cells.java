package sparkwright.kernel.text;

import java.util.Arrays;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Splits one line after another into cells. It takes only a plain line, which every parser reads
 * alike: it has the table's number of cells, and a quote stands only around a whole cell or doubled
 * inside one, and never after a backslash.
 */
public final class Cells {
  private static final byte QUOTE = '"';

  private final byte delimiter;
  private final int[] starts;
  private final int[] ends;
  private final NumberParser parser = new NumberParser();
  private byte[] line;
  private boolean hasDoubledQuotes;

  public Cells(int delimiter, int width) {
    this.delimiter = (byte) delimiter;
    starts = new int[width];
    ends = new int[width];
  }

  /** Whether the line is plain. Only then may its cells be asked for. */
  public boolean split(byte[] bytes) {
    line = bytes;
    hasDoubledQuotes = false;
    int end = -1;
    for (int cell = 0; cell < starts.length; cell++) {
      if (end == line.length) {
        return false;
      }
      int start = end + 1;
      end = start < line.length && line[start] == QUOTE ? quoted(cell, start) : bare(cell, start);
      if (end < 0 || end < line.length && line[end] != delimiter) {
        return false;
      }
    }
    return end == line.length;
  }

  /** Null for an empty cell. It may share the line's bytes. */
  public UTF8String text(int cell) {
    int length = ends[cell] - starts[cell];
    if (length == 0) {
      return null;
    }
    return hasDoubledQuotes
        ? UTF8String.fromBytes(withSingleQuotes(cell))
        : UTF8String.fromBytes(line, starts[cell], length);
  }

  /** NaN unless the cell is a plain number. */
  public double number(int cell) {
    return parser.parse(line, starts[cell], ends[cell]);
  }

  /** The decimal mark of the last {@link #number}, or 0 if it had none. */
  byte mark() {
    return parser.mark;
  }

  private int bare(int cell, int start) {
    byte[] bytes = line;
    byte stop = delimiter;
    int end = start;
    while (end < bytes.length && bytes[end] != stop && bytes[end] != QUOTE) {
      end++;
    }
    starts[cell] = start;
    ends[cell] = end;
    return end;
  }

  /** The place after the closing quote, or -1. */
  private int quoted(int cell, int opening) {
    for (int at = opening + 1; at < line.length; at++) {
      if (line[at] != QUOTE) {
        continue;
      }
      if (line[at - 1] == '\\') {
        return -1;
      }
      if (at + 1 == line.length || line[at + 1] != QUOTE) {
        starts[cell] = opening + 1;
        ends[cell] = at;
        return at + 1;
      }
      hasDoubledQuotes = true;
      at++;
    }
    return -1;
  }

  private byte[] withSingleQuotes(int cell) {
    byte[] text = new byte[ends[cell] - starts[cell]];
    int length = 0;
    for (int at = starts[cell]; at < ends[cell]; at += line[at] == QUOTE ? 2 : 1) {
      text[length++] = line[at];
    }
    return Arrays.copyOf(text, length);
  }
}
