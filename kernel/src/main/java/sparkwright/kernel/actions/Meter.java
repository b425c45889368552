package sparkwright.kernel.actions;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerEvent;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.udf.SessionCleaner;

/**
 * Adds up the tasks of the jobs that have a tag. It listens, because the store behind Spark's UI
 * forgets jobs on a busy server. Spark calls a listener from one thread.
 */
final class Meter extends SparkListener {
  private final SparkContext context;
  private final BooleanSupplier isSessionOpen;
  private final String tag;
  private final Set<Object> stages = new HashSet<>();
  private final Map<String, Long> totals = new LinkedHashMap<>();
  private final SparkListenerEvent end = new End();
  private final CountDownLatch ended = new CountDownLatch(1);

  /** Events arrive in order, so once this one has, every earlier task is counted. */
  private static final class End implements SparkListenerEvent {
    @Override
    public boolean logEvent() {
      return false;
    }
  }

  private Meter(SparkContext context, BooleanSupplier isSessionOpen, String tag) {
    this.context = context;
    this.isSessionOpen = isSessionOpen;
    this.tag = tag;
  }

  static Meter start(SparkSession session, String tag) throws ReflectiveOperationException {
    Meter meter = new Meter(session.sparkContext(), SessionCleaner.isOpen(session), tag);
    meter.context.addSparkListener(meter);
    return meter;
  }

  /** Each total's name, and then its value. One that nothing added to is left out. */
  List<String> stop(long patienceMs) throws InterruptedException, TimeoutException {
    try {
      context.listenerBus().post(end);
      if (!ended.await(patienceMs, TimeUnit.MILLISECONDS)) {
        throw new TimeoutException("The driver is behind with its events");
      }
    } finally {
      context.removeSparkListener(this);
    }
    List<String> answer = new ArrayList<>();
    totals.forEach((name, total) -> answer.addAll(List.of(name, total.toString())));
    return answer;
  }

  @Override
  public void onJobStart(SparkListenerJobStart job) {
    if (!isSessionOpen.getAsBoolean()) {
      // The client was killed.
      context.removeSparkListener(this);
    } else if (job.properties() != null
        && job.properties().getProperty("spark.job.tags", "").contains(tag)) {
      stages.addAll(CollectionConverters.asJava(job.stageIds()));
      add("jobs", 1);
    }
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd task) {
    TaskMetrics metrics = task.taskMetrics();
    if (metrics == null || !stages.contains(task.stageId())) {
      return;
    }
    add("taskMs", metrics.executorRunTime());
    add("cpuNs", metrics.executorCpuTime());
    // The rows of a task that failed are read and written again by another.
    if (!task.taskInfo().successful()) {
      return;
    }
    add("tasks", 1);
    add("rowsRead", metrics.inputMetrics().recordsRead());
    add("bytesRead", metrics.inputMetrics().bytesRead());
    add("rowsWritten", metrics.outputMetrics().recordsWritten());
    add("bytesWritten", metrics.outputMetrics().bytesWritten());
    add("shuffleBytesRead", metrics.shuffleReadMetrics().totalBytesRead());
    add("shuffleRowsWritten", metrics.shuffleWriteMetrics().recordsWritten());
    add("shuffleBytesWritten", metrics.shuffleWriteMetrics().bytesWritten());
    add("memoryBytesSpilled", metrics.memoryBytesSpilled());
    add("diskBytesSpilled", metrics.diskBytesSpilled());
  }

  @Override
  public void onOtherEvent(SparkListenerEvent event) {
    if (event == end) {
      ended.countDown();
    }
  }

  private void add(String name, long amount) {
    if (ended.getCount() > 0) {
      totals.put(name, totals.getOrDefault(name, 0L) + amount);
    }
  }
}
