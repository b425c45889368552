package sparkwright.kernel.plans;

import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;

/**
 * The one request of {@code planning.ts}, with the SQL name of the UDF that labels by many
 * centres. It is called on a local row, and so on the driver.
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
