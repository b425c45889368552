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
  @Override
  public String[] call(String operation, Seq<String> arguments) throws InterruptedException {
    List<String> answer = new ArrayList<>(List.of(""));
    try {
      var spark = (org.apache.spark.sql.classic.SparkSession) SparkSession.active();
      Object results =
          NodeSession.of(spark).apply(operation, CollectionConverters.asJava(arguments)).call();
      ((List<?>) results).forEach(result -> answer.add((String) result));
      return answer.toArray(String[]::new);
    } catch (InterruptedException cancelled) {
      throw cancelled;
    } catch (Exception | LinkageError failure) {
      return new String[] {failure.toString()};
    }
  }
}
