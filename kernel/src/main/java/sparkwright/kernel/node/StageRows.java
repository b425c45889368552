package sparkwright.kernel.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowStreamReader;
import org.apache.arrow.vector.ipc.ArrowStreamWriter;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.execution.arrow.ArrowWriter;
import org.apache.spark.sql.util.ArrowUtils;
import org.apache.spark.sql.vectorized.ArrowColumnVector;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.util.TaskCompletionListener;
import scala.collection.AbstractIterator;
import scala.collection.Iterator;
import sparkwright.kernel.plans.WaitingRows;

/** One partition's way through a worker. It holds two batches of input and one of results. */
final class StageRows extends AbstractIterator<Object> {
  private static final int BATCH_ROWS = 10_000;
  private static final int BATCH_BYTES = 4 << 20;

  private final Stage stage;
  private final Iterator<Object> input;
  private final int sentColumns;
  private final ByteArrayOutputStream encoded = new ByteArrayOutputStream();
  private final WaitingRows waiting = new WaitingRows();

  private WorkerPool pool;
  private Worker worker;
  private ArrowWriter writer;
  private byte[] readAhead;
  private ArrowStreamReader reader;
  private ColumnarBatch results;
  private int nextRow;
  private boolean isDone;

  StageRows(Stage stage, Iterator<Object> input) {
    this.stage = stage;
    this.input = input;
    sentColumns = stage.sent().size();
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> close());
  }

  @Override
  public boolean hasNext() {
    try {
      while (!isDone && (results == null || nextRow == results.numRows())) {
        advance();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return !isDone;
  }

  @Override
  public Object next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    InternalRow result = results.getRow(nextRow++);
    return stage.keepsRows() ? waiting.nextWith(result) : result;
  }

  private void advance() throws IOException {
    if (worker == null) {
      if (stage.keepsRows() && !input.hasNext()) {
        isDone = true;
        return;
      }
      start();
    }
    byte[] stream = worker.receive(this::sendInput);
    if (stream == null) {
      pool.giveBack(worker);
      worker = null;
      isDone = true;
    } else {
      load(stream);
    }
  }

  private void start() throws IOException {
    SessionFiles files = stage.launch().files();
    pool = WorkerPool.of(files);
    for (Call call : stage.calls()) {
      for (String name : call.files()) {
        files.fetch(name);
      }
    }
    writer = ArrowWriter.create(stage.sent(), "UTC", false, false);
    worker = pool.take(stage.launch(), TaskContext.get());
    List<String> calls = stage.calls().stream().map(Call::json).toList();
    worker.send(("[" + String.join(",", calls) + "]").getBytes(UTF_8));
  }

  /** Sends a batch, and reads the one after it while the worker is busy. */
  private void sendInput() {
    byte[] batch = readAhead == null ? nextInput() : readAhead;
    worker.send(batch);
    readAhead = batch.length == 0 ? batch : nextInput();
  }

  /** The next batch as an Arrow stream, or no bytes at the end. */
  private byte[] nextInput() {
    waiting.resume();
    writer.reset();
    int rows = 0;
    for (long bytes = 0; rows < BATCH_ROWS && bytes < BATCH_BYTES && input.hasNext(); rows++) {
      UnsafeRow row = (UnsafeRow) input.next();
      bytes += row.getSizeInBytes();
      writer.write(row.getStruct(0, sentColumns));
      if (stage.keepsRows()) {
        waiting.add(row, 1, stage.keptColumns());
      }
    }
    waiting.pause();
    return rows == 0 ? new byte[0] : encode();
  }

  private byte[] encode() {
    writer.finish();
    encoded.reset();
    try (var stream = new ArrowStreamWriter(writer.root(), null, encoded)) {
      stream.writeBatch();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    return encoded.toByteArray();
  }

  private void load(byte[] stream) throws IOException {
    closeReader();
    reader = new ArrowStreamReader(new ByteArrayInputStream(stream), ArrowUtils.rootAllocator());
    reader.loadNextBatch();
    VectorSchemaRoot root = reader.getVectorSchemaRoot();
    ColumnVector[] columns =
        root.getFieldVectors().stream().map(ArrowColumnVector::new).toArray(ColumnVector[]::new);
    results = new ColumnarBatch(columns, root.getRowCount());
    nextRow = 0;
  }

  /** A worker that is still at work, as after a failure or a limit, is in no state to be reused. */
  private void close() {
    if (worker != null) {
      worker.kill();
    }
    if (writer != null) {
      writer.root().close();
    }
    closeReader();
  }

  private void closeReader() {
    try {
      if (reader != null) {
        reader.close();
      }
      reader = null;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
