package sparkwright.kernel.text;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Finds out whether lines are all plain rows, and what each of their columns holds. */
public final class LineSurvey {
  /**
   * @param header the bytes of the header's line, or none
   * @param mostWords the most other spellings than numbers that are kept of a column
   * @param wordBytes the length of the longest one that is kept
   * @param summed the columns whose largest number is wanted, with its line
   */
  public record Lines(
      int delimiter, int width, int[] header, int mostWords, int wordBytes, int[] summed) {}

  /** The type of {@link #toRow}, which {@code plain-lines.ts} describes. */
  public static final StructType RESULT =
      StructType.fromDDL(
          """
          rows long,
          parts array<struct<file: string, start: long, first: string, last: string,
            endsAfterGap: boolean, headers: long>>,
          columns array<struct<point: boolean, comma: boolean, words: array<string>, sum: double,
            count: long, size: double, file: string, line: string>>
          """);

  private final Lines request;
  private final Cells cells;
  private final byte[] header;
  private final Column[] columns;
  private final List<Part> parts = new ArrayList<>();
  private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
  private Part part;
  private boolean isAfterGap;
  private long rows;

  public LineSurvey(Lines request) {
    this.request = request;
    cells = new Cells(request.delimiter, request.width);
    header = new byte[request.header.length];
    for (int at = 0; at < header.length; at++) {
      header[at] = (byte) request.header[at];
    }
    columns = new Column[request.width];
    Arrays.setAll(columns, column -> new Column());
    for (int column : request.summed) {
      columns[column].size = -1;
    }
  }

  /**
   * Takes the next line of the part of a file that begins at byte {@code start}. Gives false unless
   * it is empty, the header or a plain row, and the survey is then of no use.
   */
  public boolean add(byte[] file, long start, byte[] line) {
    if (line.length == 0) {
      isAfterGap = true;
      return true;
    }
    if (part == null || part.start != start || !Arrays.equals(part.file, file)) {
      part = new Part(file, start, line);
      parts.add(part);
    }
    part.last = line;
    part.endsAfterGap = isAfterGap;
    isAfterGap = false;
    if (Arrays.equals(line, header)) {
      part.headers++;
      return true;
    }
    if (!cells.split(line) || !isUtf8(line) || looksLikeNoData(line)) {
      return false;
    }
    rows++;
    for (int cell = 0; cell < columns.length; cell++) {
      columns[cell].add(cell, line);
    }
    return true;
  }

  public Row toRow() {
    return RowFactory.create(
        rows,
        parts.stream().map(Part::toRow).toArray(),
        Arrays.stream(columns).map(Column::toRow).toArray());
  }

  private boolean isUtf8(byte[] line) {
    // Java's own loops, which need not wait for the JIT, show that most lines are ASCII.
    if (new String(line, StandardCharsets.US_ASCII).indexOf('\uFFFD') < 0) {
      return true;
    }
    try {
      utf8.decode(ByteBuffer.wrap(line));
      return true;
    } catch (CharacterCodingException malformed) {
      return false;
    }
  }

  /** Whether it may be a row of blanks, or the header with other case, quotes or spaces. */
  private boolean looksLikeNoData(byte[] line) {
    int at = nextVisible(line, 0);
    if (at == line.length) {
      return true;
    }
    int other = nextVisible(header, 0);
    // This bit is all that parts the two cases of a letter.
    while (at < line.length && other < header.length && (line[at] | 32) == (header[other] | 32)) {
      at = nextVisible(line, at + 1);
      other = nextVisible(header, other + 1);
    }
    return at == line.length && other == header.length;
  }

  /** Bytes beyond ASCII are negative, and so are passed over too. */
  private int nextVisible(byte[] text, int from) {
    int at = from;
    while (at < text.length
        && (text[at] <= ' ' || text[at] == '"' || text[at] == request.delimiter)) {
      at++;
    }
    return at;
  }

  private static String decode(byte[] bytes) {
    return bytes == null ? null : new String(bytes, StandardCharsets.UTF_8);
  }

  private static final class Part {
    final byte[] file;
    final long start;
    final byte[] first;
    byte[] last;
    boolean endsAfterGap;
    long headers;

    Part(byte[] file, long start, byte[] first) {
      this.file = file;
      this.start = start;
      this.first = first;
    }

    Row toRow() {
      return RowFactory.create(
          decode(file), start, decode(first), decode(last), endsAfterGap, headers);
    }
  }

  private final class Column {
    boolean point;
    boolean comma;

    /** Null once they are too many or too long, and the column is then left alone. */
    Set<String> words = new HashSet<>();

    double sum;
    long count;

    /** Of the largest number so far. Nothing passes it in a column that is not summed. */
    double size = Double.POSITIVE_INFINITY;

    byte[] file;
    byte[] largest;

    void add(int cell, byte[] line) {
      if (words == null) {
        return;
      }
      double value = cells.number(cell);
      if (Double.isNaN(value)) {
        addWord(cells.text(cell));
        return;
      }
      point |= cells.mark() == '.';
      comma |= cells.mark() == ',';
      sum += value;
      count++;
      if (Math.abs(value) > size) {
        size = Math.abs(value);
        file = part.file;
        largest = line;
      }
    }

    private void addWord(UTF8String word) {
      if (word == null) {
        return;
      }
      words.add(word.toString());
      if (word.numBytes() > request.wordBytes || words.size() > request.mostWords) {
        words = null;
      }
    }

    Row toRow() {
      Object[] kept = words == null ? null : words.toArray();
      return RowFactory.create(point, comma, kept, sum, count, size, decode(file), decode(largest));
    }
  }
}
