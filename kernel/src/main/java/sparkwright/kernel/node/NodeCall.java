package sparkwright.kernel.node;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * One request from {@code driver.ts}. It is called on a local row, and so on the driver. The answer
 * opens with an error's text, or with an empty string and then the results.
 */
@SuppressWarnings("serial")
public final class NodeCall implements UDF2<String, Seq<String>, String[]> {
  // Not static: the driver loads these classes anew each time that the session adds a jar.
  private transient NodeSession session;

  @Override
  public String[] call(String operation, Seq<String> arguments) throws InterruptedException {
    List<String> answer = new ArrayList<>(List.of(""));
    try {
      answer.addAll(run(session(), operation, CollectionConverters.asJava(arguments)));
      return answer.toArray(String[]::new);
    } catch (InterruptedException cancelled) {
      throw cancelled;
    } catch (Exception | LinkageError failure) {
      return new String[] {failure.toString()};
    }
  }

  private synchronized NodeSession session() throws Exception {
    if (session == null) {
      session = NodeSession.open((org.apache.spark.sql.classic.SparkSession) SparkSession.active());
    }
    return session;
  }

  private static List<String> run(NodeSession session, String operation, List<String> args)
      throws Exception {
    switch (operation) {
      case "open" -> {}
      case "adopt" -> session.adopt(args);
      case "probe" -> {
        return session.probe(args.get(0));
      }
      case "useNode" -> session.useNode(args.get(0), args.get(1), Integer.parseInt(args.get(2)));
      case "openRelay" -> session.openRelay(args.get(0), Long.parseLong(args.get(1)));
      case "closeRelay" -> session.closeRelay(args.get(0));
      case "nextBatch" -> {
        return session.relay(args.get(0)).next(args.get(1), Long.parseLong(args.get(2)));
      }
      case "finishBatch" -> session.relay(args.get(0)).finish(args.get(1), args.get(2));
      default -> throw new IllegalArgumentException(operation);
    }
    return List.of();
  }
}
