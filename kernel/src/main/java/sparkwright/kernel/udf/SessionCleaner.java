package sparkwright.kernel.udf;

import static sparkwright.kernel.files.SparkInternals.get;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Frees what Spark would keep after a session has ended, for {@code session-cleaner.ts}. It is
 * called on a local row, and so on the driver.
 *
 * <p>Spark deletes a session's jars as it ends, so the waiting thread may use no class of ours that
 * was not loaded before.
 */
@SuppressWarnings("serial")
public final class SessionCleaner implements UDF2<String, String, Boolean> {
  private static final long POLL_MS = 1000;

  /** What to undo at the end of each session, by a name that the client chose. */
  private static final Map<SparkSession, Map<String, Runnable>> UNDOINGS = new ConcurrentHashMap<>();

  @Override
  public Boolean call(String operation, String argument) throws ReflectiveOperationException {
    SparkSession session = SparkSession.active();
    switch (operation) {
      case "watch" -> watch(session, argument);
      case "free" -> unpersist(checkpointsOf(holderOf(session, openSessions())).remove(argument));
      case "dropView" ->
          UNDOINGS.get(session).put(argument, () -> session.catalog().dropTempView(argument));
      case "unpersist" -> {
        // The view only brought the plan here. Dropping it in this way leaves caches alone.
        Dataset<?> frame = session.table(argument);
        Object catalog = get(session, "sessionState", "catalog").orElseThrow();
        catalog.getClass().getMethod("dropTempView", String.class).invoke(catalog, argument);
        UNDOINGS.get(session).put(argument, frame::unpersist);
      }
      case "forget" -> UNDOINGS.get(session).keySet().removeIf(name -> name.startsWith(argument));
      default -> throw new IllegalArgumentException(operation);
    }
    return true;
  }

  private static void watch(SparkSession session, String viewPrefix)
      throws ReflectiveOperationException {
    Collection<?> open = openSessions();
    Object holder = holderOf(session, open);
    if (UNDOINGS.putIfAbsent(session, new ConcurrentHashMap<>()) == null) {
      Runnable clean = () -> cleanAtEnd(session, holder, open, viewPrefix);
      Thread watcher = new Thread(clean, "sparkwright-cleaner");
      watcher.setDaemon(true);
      watcher.start();
    }
  }

  /** Tells, each time that it is asked, whether a session of Spark Connect is still open. */
  public static BooleanSupplier isOpen(SparkSession session) throws ReflectiveOperationException {
    Collection<?> open = openSessions();
    Object holder = holderOf(session, open);
    return () -> open.contains(holder);
  }

  /** A live view of Spark Connect's holders of sessions, to which there is no public way. */
  private static Collection<?> openSessions() throws ReflectiveOperationException {
    Class<?> service = Class.forName("org.apache.spark.sql.connect.service.SparkConnectService$");
    Object manager = get(service.getField("MODULE$").get(null), "sessionManager").orElseThrow();
    var store = manager.getClass().getDeclaredMethod("sessionStore");
    store.setAccessible(true);
    return ((Map<?, ?>) store.invoke(manager)).values();
  }

  private static Object holderOf(SparkSession session, Collection<?> open)
      throws ReflectiveOperationException {
    for (Object holder : open) {
      if (get(holder, "session").orElseThrow() == session) {
        return holder;
      }
    }
    throw new IllegalStateException("This is no session of Spark Connect");
  }

  private static void cleanAtEnd(
      SparkSession session, Object holder, Collection<?> open, String viewPrefix) {
    try {
      while (open.contains(holder)) {
        Thread.sleep(POLL_MS);
      }
      // Lets Spark cancel the session's jobs, which would otherwise go on caching.
      Thread.sleep(POLL_MS);
      Object catalog = get(session, "sessionState", "catalog").orElseThrow();
      for (Object view : items(get(catalog, "getTempViewNames").orElseThrow())) {
        if (view.toString().startsWith(viewPrefix)) {
          session.catalog().dropTempView(view.toString());
        }
      }
      UNDOINGS.get(session).values().forEach(Runnable::run);
      Collection<?> checkpoints = checkpointsOf(holder).values();
      // A global view may read them. Spark's own cleaner then frees them once nothing does.
      if (!checkpoints.isEmpty() && !hasGlobalViews(catalog)) {
        for (Object checkpoint : checkpoints) {
          unpersist(checkpoint);
        }
      }
    } catch (ReflectiveOperationException | InterruptedException failure) {
      throw new IllegalStateException("Could not free the caches of an ended session", failure);
    } finally {
      UNDOINGS.remove(session);
    }
  }

  private static Map<?, ?> checkpointsOf(Object holder) throws ReflectiveOperationException {
    return (Map<?, ?>) get(holder, "dataFrameCache").orElseThrow();
  }

  private static boolean hasGlobalViews(Object catalog) throws ReflectiveOperationException {
    Object views = get(catalog, "globalTempViewManager").orElseThrow();
    Object names = views.getClass().getMethod("listViewNames", String.class).invoke(views, "*");
    return !items(names).isEmpty();
  }

  private static void unpersist(Object frame) throws ReflectiveOperationException {
    Object rdd = frame == null ? null : get(frame, "queryExecution", "logical", "rdd").orElse(null);
    if (rdd != null) {
      rdd.getClass().getMethod("unpersist", boolean.class).invoke(rdd, false);
    }
  }

  private static List<?> items(Object sequence) {
    return CollectionConverters.asJava((Seq<?>) sequence);
  }
}
