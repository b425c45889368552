package sparkwright.kernel.udf;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;
import sparkwright.kernel.plans.Planning;

/**
 * The one request of {@code planning.ts}, with the SQL name of {@link LargeFunction.Label}. It is
 * called on a local row, and so on the driver.
 */
@SuppressWarnings("serial")
public final class PlanningCall implements UDF2<String, Seq<String>, String[]> {
  @Override
  public String[] call(String operation, Seq<String> arguments) {
    var spark = (org.apache.spark.sql.classic.SparkSession) SparkSession.active();
    Planning.speedUpVectors(spark, arguments.head());
    return new String[] {""};
  }
}
