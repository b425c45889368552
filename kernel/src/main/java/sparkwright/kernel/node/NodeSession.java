package sparkwright.kernel.node;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.classic.SparkSession;
import sparkwright.kernel.plans.Planning;
import sparkwright.kernel.udf.SessionCleaner;

/** What the driver keeps for one session's functions, until that session ends. */
final class NodeSession {
  /** The folder among a session's artifacts to which the client uploads. */
  private static final String UPLOADS = "sparkwright";

  private static final long POLL_MS = 500;

  private final SparkSession spark;
  private final JavaSparkContext context;
  private final File folder;
  private final SessionFiles files;
  private final Map<String, BatchRelay> relays = new ConcurrentHashMap<>();
  private volatile Launch launch;

  private NodeSession(SparkSession spark) throws IOException {
    this.spark = spark;
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    String key = "sparkwright-" + UUID.randomUUID();
    folder = Files.createDirectory(Path.of(SparkFiles.getRootDirectory(), key + "-sent")).toFile();
    String uri = SparkEnv.get().rpcEnv().fileServer().addDirectory("/" + key, folder);
    files = new SessionFiles(key, uri, context.broadcast(key));
  }

  /** Takes the requests to a session, which all the clients that join it share. */
  static BiFunction<String, List<String>, Callable<?>> of(SparkSession spark) throws Exception {
    synchronized (spark.experimental()) {
      var found = NodeStrategy.in(spark);
      if (found == null || found.apply("owner", List.of()).call() != spark) {
        open(spark);
      }
      return NodeStrategy.in(spark);
    }
  }

  private static void open(SparkSession spark) throws ReflectiveOperationException, IOException {
    BooleanSupplier isOpen = SessionCleaner.isOpen(spark);
    NodeSession session = new NodeSession(spark);
    Planning.addStrategy(spark, new NodeStrategy(session));
    Thread watcher = new Thread(() -> session.cleanAtEnd(isOpen), "sparkwright-node-session");
    watcher.setDaemon(true);
    watcher.start();
  }

  /** The answers that go to the client are lists of text. */
  Object answer(String operation, List<String> args) throws Exception {
    switch (operation) {
      case "owner" -> {
        return spark;
      }
      case "relay" -> {
        return relays.get(args.get(0));
      }
      case "probe" -> {
        return probe(args.get(0));
      }
      case "nextBatch" -> {
        return relays.get(args.get(0)).next(args.get(1), Long.parseLong(args.get(2)));
      }
      case "open" -> {}
      case "adopt" -> adopt(args);
      case "useNode" ->
          launch = new Launch(files, args.get(0), args.get(1), Integer.parseInt(args.get(2)));
      case "openRelay" ->
          relays.computeIfAbsent(
              args.get(0), key -> new BatchRelay(spark, key, Long.parseLong(args.get(1))));
      case "closeRelay" -> relays.remove(args.get(0));
      case "finishBatch" -> relays.get(args.get(0)).finish(args.get(1), args.get(2));
      default -> throw new IllegalArgumentException(operation);
    }
    return List.of();
  }

  /**
   * Takes uploads out of the session's artifacts. Spark copies all of those for every stream and
   * every cache, which would be 100 MB each time with Node among them.
   */
  private void adopt(List<String> names) throws IOException {
    for (String name : names) {
      Path upload = spark.artifactManager().artifactPath().resolve(UPLOADS).resolve(name);
      Path kept = folder.toPath().resolve(upload.getFileName());
      synchronized (this) {
        if (!Files.exists(kept)) {
          Files.move(upload, kept, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  /** Asks one executor for its system, its processor, and what this Node gives as its version. */
  private List<String> probe(String node) {
    Launch trial = new Launch(files, node, "", 0);
    return context.parallelize(List.of(0), 1).map(unused -> trial.probe()).first();
  }

  Launch launch() {
    if (launch == null) {
      throw Failures.of("A function runs only in the session that it was sent to");
    }
    return launch;
  }

  private void cleanAtEnd(BooleanSupplier isOpen) {
    try {
      while (isOpen.getAsBoolean()) {
        Thread.sleep(POLL_MS);
      }
      files.lifeline().destroy();
      JavaUtils.deleteRecursively(folder);
    } catch (IOException | InterruptedException failure) {
      throw new IllegalStateException("Could not delete the functions of a session", failure);
    }
  }
}
