package sparkwright.kernel.node;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.TaskContext;
import org.apache.spark.network.util.JavaUtils;

/** One session's workers on one executor, with the thread that ends them. */
final class WorkerPool {
  private static final long POLL_MS = 200;
  private static final long IDLE_MS = 60_000;
  private static final Map<String, WorkerPool> POOLS = new ConcurrentHashMap<>();

  private final SessionFiles files;
  private final File folder;
  private final List<Worker> workers = new ArrayList<>();
  private boolean isClosed;

  private WorkerPool(SessionFiles files) {
    this.files = files;
    folder = files.folder().toFile();
    Thread watcher = new Thread(this::watch, "sparkwright-node-workers");
    watcher.setDaemon(true);
    watcher.start();
  }

  static WorkerPool of(SessionFiles files) {
    files.lifeline().value();
    return POOLS.computeIfAbsent(files.key(), key -> new WorkerPool(files));
  }

  /** A worker that serves this task alone, until it is given back or killed. */
  Worker take(Launch launch, TaskContext task) throws IOException {
    synchronized (this) {
      for (Worker worker : workers) {
        if (worker.task == null && worker.isAlive()) {
          worker.task = task;
          return worker;
        }
      }
    }
    Worker started = new Worker(launch.startWorker(), launch.memoryMb());
    synchronized (this) {
      started.task = task;
      workers.add(started);
      if (isClosed) {
        started.kill();
      }
    }
    return started;
  }

  synchronized void giveBack(Worker worker) {
    worker.task = null;
    worker.idleSinceMs = System.currentTimeMillis();
  }

  private void watch() {
    try {
      while (!files.hasEnded()) {
        sweep();
        Thread.sleep(POLL_MS);
      }
      close();
      JavaUtils.deleteRecursively(folder);
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException("Could not delete the functions of a session", failure);
    }
  }

  /** A task that waits on a pipe does not notice that it was cancelled, until the pipe closes. */
  private synchronized void sweep() {
    long now = System.currentTimeMillis();
    for (Worker worker : List.copyOf(workers)) {
      boolean isUnwanted =
          worker.task == null ? now - worker.idleSinceMs > IDLE_MS : worker.task.isInterrupted();
      if (isUnwanted) {
        worker.kill();
      }
      if (isUnwanted || !worker.isAlive()) {
        workers.remove(worker);
      }
    }
  }

  private synchronized void close() {
    isClosed = true;
    POOLS.remove(files.key());
    workers.forEach(Worker::kill);
  }
}
