package sparkwright.kernel.node;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.classic.Dataset;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.storage.StorageLevel;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * The function of a {@code foreachBatch}. It offers each batch to the client as a view, and returns
 * only on the client's word, since Spark counts the batch as done when it does.
 */
final class BatchRelay extends AbstractFunction2<Dataset<?>, Object, BoxedUnit> {
  private final SparkSession session;
  private final String key;
  private final long patienceMs;

  private long lastHeardMs = nowMs();

  /** The batch's number and its view, while one is on offer. */
  private List<String> offer = List.of();

  /** Null until the client has spoken, and then empty or the text of its error. */
  private String outcome;

  BatchRelay(SparkSession session, String key, long patienceMs) {
    this.session = session;
    this.key = key;
    this.patienceMs = patienceMs;
  }

  @Override
  public BoxedUnit apply(Dataset<?> batch, Object id) {
    String view = "sparkwright_batch_" + key + "_" + id;
    // Computed whole and once, whatever the callback reads: a stream's state is saved only by
    // that, and every sink then gets the same rows.
    JavaRDD<InternalRow> rows = batch.queryExecution().toRdd().toJavaRDD().map(InternalRow::copy);
    try {
      rows.persist(StorageLevel.MEMORY_AND_DISK()).count();
      session
          .internalCreateDataFrame(rows.rdd(), batch.schema(), false)
          .createOrReplaceTempView(view);
      awaitOutcome(id.toString(), view);
      return BoxedUnit.UNIT;
    } catch (InterruptedException stopped) {
      throw BatchRelay.<RuntimeException>unchecked(stopped);
    } finally {
      rows.unpersist(false);
      session.catalog().dropTempView(view);
    }
  }

  /** The batch on offer, unless it is the one last seen. Empty if none came in time. */
  synchronized List<String> next(String lastSeen, long waitMs) throws InterruptedException {
    lastHeardMs = nowMs();
    long endMs = lastHeardMs + waitMs;
    while (offer.isEmpty() || offer.get(0).equals(lastSeen)) {
      long leftMs = endMs - nowMs();
      if (leftMs <= 0) {
        return List.of();
      }
      wait(leftMs);
    }
    return offer;
  }

  synchronized void finish(String id, String error) {
    if (!offer.isEmpty() && offer.get(0).equals(id)) {
      outcome = error;
      notifyAll();
    }
  }

  private synchronized void awaitOutcome(String id, String view) throws InterruptedException {
    offer = List.of(id, view);
    outcome = null;
    notifyAll();
    try {
      while (outcome == null) {
        long leftMs = lastHeardMs + patienceMs - nowMs();
        if (leftMs <= 0) {
          throw Failures.of(
              "The client that runs foreachBatch was silent for %d ms, so batch %s is not done"
                  .formatted(patienceMs, id));
        }
        wait(leftMs);
      }
    } finally {
      offer = List.of();
    }
    if (!outcome.isEmpty()) {
      throw Failures.of(outcome);
    }
  }

  /** Spark tells a stop from a failure by the exception's class, so it must go out unwrapped. */
  @SuppressWarnings("unchecked")
  private static <E extends Exception> E unchecked(Exception exception) throws E {
    throw (E) exception;
  }

  private static long nowMs() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
