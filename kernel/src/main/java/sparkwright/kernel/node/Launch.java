package sparkwright.kernel.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** How an executor starts Node: {@code node} is a command, or "sent:" and the name of an upload. */
record Launch(SessionFiles files, String node, String script, int memoryMb)
    implements Serializable {
  private static final String SENT = "sent:";
  private static final long PROBE_SECONDS = 60;
  private static final int PROBE_BYTES = 500;

  /** The executor's other variables may hold the server's secrets. */
  private static final Set<String> INHERITED =
      Set.of("PATH", "LD_LIBRARY_PATH", "LANG", "LC_ALL", "TZ", "TMPDIR", "NODE_EXTRA_CA_CERTS");

  /**
   * Java gives a child only three descriptors. The shell moves the data's to 3 and 4, so that
   * whatever the user's code prints or reads cannot touch them.
   */
  private static final String SHELL = "ulimit -c 0; exec \"$@\" 3<&0 4>&1 </dev/null 1>&2";

  Process startWorker() throws IOException {
    // The rest is for Node itself, young objects and buffers.
    String heap = "--max-old-space-size=" + memoryMb * 2 / 3;
    return start(heap, files.fetch(script).toString(), Integer.toString(memoryMb));
  }

  /** The system, the processor, and Node's version or the reason why there is none. */
  List<String> probe() throws InterruptedException {
    WorkerPool.of(files);
    String said;
    try {
      Process process = start("--version");
      try {
        boolean hasEnded = process.waitFor(PROBE_SECONDS, TimeUnit.SECONDS);
        var printed = process.getErrorStream();
        said = hasEnded ? new String(printed.readNBytes(PROBE_BYTES), UTF_8) : "it did not answer";
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException failure) {
      said = failure.getMessage();
    }
    return List.of(System.getProperty("os.name"), System.getProperty("os.arch"), said.trim());
  }

  private Process start(String... arguments) throws IOException {
    boolean isSent = node.startsWith(SENT);
    String program = isSent ? files.fetch(node.substring(SENT.length())).toString() : node;
    List<String> command = new ArrayList<>(List.of("/bin/sh", "-c", SHELL, "sh"));
    // A relative path is one in the executor's own folder, where YARN unpacks archives.
    command.add(program.contains("/") ? new File(program).getAbsolutePath() : program);
    command.addAll(List.of(arguments));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().retainAll(INHERITED);
    return builder.directory(Files.createDirectories(files.folder()).toFile()).start();
  }
}
