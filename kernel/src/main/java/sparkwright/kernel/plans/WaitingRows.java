package sparkwright.kernel.plans;

import java.util.ArrayDeque;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.JoinedRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * Rows that were read ahead, and wait for their results. Spark keeps what {@code input_file_name()}
 * gives by thread, so that is put back both for the reader and for each row that leaves.
 */
public final class WaitingRows {
  /** The rows, with a {@link Source} wherever the file changes. */
  private final ArrayDeque<Object> waiting = new ArrayDeque<>();

  private final JoinedRow joined = new JoinedRow();
  private Source reading;
  private UTF8String path;

  private record Source(UTF8String path, long start, long length) {
    static Source current() {
      return new Source(
          InputFileBlockHolder.getInputFilePath(),
          InputFileBlockHolder.getStartOffset(),
          InputFileBlockHolder.getLength());
    }

    void restore() {
      if (start < 0) {
        InputFileBlockHolder.unset();
      } else {
        InputFileBlockHolder.set(path.toString(), start, length);
      }
    }
  }

  /** Every read of the input after the first result must lie between this and {@link #pause}. */
  public void resume() {
    if (reading != null) {
      reading.restore();
    }
    path = null;
  }

  public void pause() {
    reading = Source.current();
  }

  /** Keeps the struct of {@code columns} fields that the row has at {@code position}. */
  public void add(UnsafeRow row, int position, int columns) {
    if (path != InputFileBlockHolder.getInputFilePath()) {
      path = InputFileBlockHolder.getInputFilePath();
      waiting.add(Source.current());
    }
    waiting.add(columns == 0 ? InternalRow.empty() : row.getStruct(position, columns).copy());
  }

  /** The row that has waited longest, and then its result. */
  public InternalRow nextWith(InternalRow result) {
    if (waiting.peek() instanceof Source source) {
      waiting.remove();
      source.restore();
    }
    return joined.apply((InternalRow) waiting.remove(), result);
  }
}
