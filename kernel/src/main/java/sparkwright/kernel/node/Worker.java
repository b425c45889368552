package sparkwright.kernel.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.TimeUnit;
import org.apache.spark.TaskContext;

/**
 * One Node process, and the protocol of {@code worker/channel.ts}. It is sent a task, and then only
 * what it asks for, so the two sides never write at once and no pipe can jam.
 */
final class Worker {
  private static final int WANTS_ROWS = 1;
  private static final int HAS_ROWS = 2;
  private static final int IS_DONE = 3;

  private static final int KEPT_LOG_CHARS = 8192;
  private static final int SHOWN_LOG_CHARS = 500;
  private static final long EXIT_WAIT_MS = 2000;

  /** The task that it serves, or null while it is idle. The pool guards both fields. */
  TaskContext task;

  long idleSinceMs;

  private final Process process;
  private final int memoryMb;
  private final DataInputStream answers;
  private final DataOutputStream requests;
  private final Thread logger;
  private volatile String lastLogged = "";

  Worker(Process process, int memoryMb) {
    this.process = process;
    this.memoryMb = memoryMb;
    answers = new DataInputStream(process.getInputStream());
    requests = new DataOutputStream(process.getOutputStream());
    logger = new Thread(this::copyLog, "sparkwright-node-log");
    logger.setDaemon(true);
    logger.start();
  }

  void send(byte[] message) {
    try {
      requests.writeInt(message.length);
      requests.write(message);
      requests.flush();
    } catch (IOException broken) {
      throw crash();
    }
  }

  /** The next batch of results as an Arrow stream, or null once the task is done. */
  byte[] receive(Runnable sendInput) {
    while (true) {
      int kind;
      byte[] body;
      try {
        kind = answers.readUnsignedByte();
        body = new byte[answers.readInt()];
        answers.readFully(body);
      } catch (IOException broken) {
        throw crash();
      }
      switch (kind) {
        case WANTS_ROWS -> sendInput.run();
        case HAS_ROWS -> {
          return body;
        }
        case IS_DONE -> {
          return null;
        }
        default -> throw Failures.of(new String(body, UTF_8));
      }
    }
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** With the programs that it has started. */
  void kill() {
    var started = process.descendants().toList();
    process.toHandle().destroyForcibly();
    started.forEach(ProcessHandle::destroyForcibly);
  }

  private RuntimeException crash() {
    TaskContext.get().killTaskIfInterrupted();
    String end = "closed its pipe";
    try {
      if (process.waitFor(EXIT_WAIT_MS, TimeUnit.MILLISECONDS)) {
        end = "ended with code " + process.exitValue();
      }
      logger.join(EXIT_WAIT_MS);
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
    }
    String log = lastLogged.trim();
    if (log.contains("JavaScript heap out of memory") || log.endsWith("worker out of memory")) {
      return Failures.of(
          "A Node worker ran out of its "
              + memoryMb
              + " MB of memory. Hold less at once, or raise memoryMb in spark.udf.configure");
    }
    String shown = log.substring(Math.max(0, log.length() - SHOWN_LOG_CHARS));
    String lastWords = shown.isEmpty() ? "" : ". It last printed: " + shown;
    return Failures.of("A Node worker " + end + " in the middle of a task" + lastWords);
  }

  private void copyLog() {
    byte[] buffer = new byte[KEPT_LOG_CHARS];
    try (InputStream log = process.getErrorStream()) {
      for (int count; (count = log.read(buffer)) >= 0; ) {
        System.err.write(buffer, 0, count);
        String all = lastLogged + new String(buffer, 0, count, UTF_8);
        lastLogged = all.substring(Math.max(0, all.length() - KEPT_LOG_CHARS));
      }
    } catch (IOException closed) {
      // The process is gone, and its task reports that.
    }
  }
}
