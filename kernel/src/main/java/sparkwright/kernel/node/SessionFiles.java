package sparkwright.kernel.node;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.BroadcastBlockId;

/**
 * A session's uploads, as an executor sees them. Spark tells no executor that a session has ended,
 * so the driver then destroys the {@code lifeline}, and each executor sees its copy of that go.
 */
record SessionFiles(String key, String uri, Broadcast<String> lifeline) implements Serializable {
  Path folder() {
    return Path.of(SparkFiles.getRootDirectory(), key).toAbsolutePath().normalize();
  }

  /** Meaningful once a task here has read the lifeline. */
  boolean hasEnded() {
    var block = new BroadcastBlockId(lifeline.id(), "");
    return SparkEnv.get().blockManager().getStatus(block).isEmpty();
  }

  /** Downloads a file from the driver, unless this executor has it. */
  Path fetch(String name) throws IOException {
    Path file = Files.createDirectories(folder()).resolve(name);
    synchronized (key.intern()) {
      if (!Files.exists(file)) {
        Path part = file.resolveSibling(name + ".part");
        var channel = SparkEnv.get().rpcEnv().openChannel(uri + "/" + name);
        try (InputStream bytes = Channels.newInputStream(channel)) {
          Files.copy(bytes, part, StandardCopyOption.REPLACE_EXISTING);
        }
        Files.setPosixFilePermissions(part, PosixFilePermissions.fromString("rwx------"));
        Files.move(part, file);
      }
    }
    return file;
  }
}
