package sparkwright.kernel.actions;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.classic.SparkSession;
import scala.collection.Seq;

/**
 * One request from {@code monitor.ts}. It is called on a local row, and so on the driver. The answer
 * opens with an error's text, or with an empty string and then the results.
 */
@SuppressWarnings("serial")
public final class ActionCall implements UDF2<String, Seq<String>, String[]> {
  // Not static: the driver loads these classes anew each time that the session adds a jar.
  private final transient Map<String, Meter> meters = new ConcurrentHashMap<>();

  @Override
  public String[] call(String operation, Seq<String> arguments) throws InterruptedException {
    List<String> answer = new ArrayList<>(List.of(""));
    try {
      SparkSession session = (SparkSession) org.apache.spark.sql.SparkSession.active();
      String tag = arguments.head();
      switch (operation) {
        case "showNames" -> JobNames.install(session, tag);
        case "startMeter" -> {
          if (!meters.containsKey(tag)) {
            meters.put(tag, Meter.start(session, tag));
          }
        }
        case "stopMeter" -> {
          long patienceMs = Long.parseLong(arguments.last());
          answer.addAll(meters.remove(tag).stop(patienceMs));
        }
        default -> throw new IllegalArgumentException(operation);
      }
      return answer.toArray(String[]::new);
    } catch (InterruptedException cancelled) {
      throw cancelled;
    } catch (Exception | LinkageError failure) {
      return new String[] {failure.toString()};
    }
  }
}
