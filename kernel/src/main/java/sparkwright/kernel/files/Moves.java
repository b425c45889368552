package sparkwright.kernel.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Several renames that run to their end, even if the client cancels or dies in between. */
public final class Moves {
  private Moves() {}

  /**
   * Renames each path at an even index to the one after it, and stops at the first failure. An
   * object store copies to rename, so meanwhile {@code lock} is rewritten, to show that it is held.
   */
  public static void run(HadoopFiles files, List<String> pairs, String lock, long renewEveryMs)
      throws IOException {
    // Spark cancels by interrupting the calling thread, so another one does the work.
    CompletableFuture<Void> done =
        CompletableFuture.runAsync(() -> moveAll(files, pairs), task -> new Thread(task).start());
    while (!done.isDone()) {
      done.copy().completeOnTimeout(null, renewEveryMs, TimeUnit.MILLISECONDS).join();
      if (!done.isDone()) {
        Thread.interrupted();
        files.write(lock, "");
      }
    }
    done.join();
  }

  private static void moveAll(HadoopFiles files, List<String> pairs) {
    try {
      for (int at = 0; at < pairs.size(); at += 2) {
        files.move(pairs.get(at), pairs.get(at + 1));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
