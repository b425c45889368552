package sparkwright.kernel.files;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import scala.jdk.javaapi.CollectionConverters;

/** What only the driver knows. By reflection, as these classes are in none of Spark's API jars. */
public final class SparkInternals {
  private SparkInternals() {}

  /** The settings with which this session's own reads and writes reach their file systems. */
  public static Configuration hadoopConfiguration() throws ReflectiveOperationException {
    SparkSession session = SparkSession.active();
    return (Configuration) get(session, "sessionState", "newHadoopConf").orElseThrow();
  }

  /**
   * The files and folders behind a table or view. Spark's own {@code inputFiles} asks the optimised
   * plan, in which a cached table has none.
   */
  public static List<String> locationsOf(String table) throws ReflectiveOperationException {
    List<String> locations = new ArrayList<>();
    Object frame = SparkSession.active().table(table);
    collect(get(frame, "queryExecution", "analyzed").orElseThrow(), locations);
    return locations;
  }

  private static void collect(Object plan, List<String> locations)
      throws ReflectiveOperationException {
    // In turn: a file source of either version, a Hive table, and a table of another catalog.
    get(plan, "relation", "inputFiles").ifPresent(all -> addUris(locations, (String[]) all));
    get(plan, "table", "fileIndex", "inputFiles")
        .ifPresent(all -> addUris(locations, (String[]) all));
    get(plan, "tableMeta", "storage", "locationUri")
        .map(option -> (scala.Option<?>) option)
        .filter(scala.Option::isDefined)
        .ifPresent(option -> addUris(locations, option.get().toString()));
    get(plan, "table", "properties")
        .map(properties -> ((java.util.Map<?, ?>) properties).get("location"))
        .ifPresent(location -> locations.add(location.toString()));

    for (String relatives : List.of("children", "subqueries")) {
      var plans = (scala.collection.Seq<?>) get(plan, relatives).orElseThrow();
      for (Object relative : CollectionConverters.asJava(plans)) {
        collect(relative, locations);
      }
    }
  }

  private static void addUris(List<String> locations, String... uris) {
    for (String uri : uris) {
      locations.add(new Path(URI.create(uri)).toString());
    }
  }

  /** Follows a chain of getters. Empty if an object on the way has no such method. */
  public static Optional<Object> get(Object start, String... getters)
      throws ReflectiveOperationException {
    Object value = start;
    for (String getter : getters) {
      try {
        value = value.getClass().getMethod(getter).invoke(value);
      } catch (NoSuchMethodException ofAnotherKind) {
        return Optional.empty();
      }
    }
    return Optional.ofNullable(value);
  }
}
