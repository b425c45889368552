package sparkwright.kernel.actions;

import org.apache.spark.SparkContext;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.classic.SparkSession;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.plans.Planning;

/**
 * Makes an action's name, which comes as a tag, the description of its jobs. It is a rule of one
 * session's optimiser that changes no plan: that runs in the action's own thread, before any job.
 */
final class JobNames extends Rule<LogicalPlan> {
  private final SparkContext context;
  private final String marker;

  private JobNames(SparkContext context, String tagPrefix) {
    this.context = context;
    // Spark Connect puts the user and the session before each tag.
    marker = "_Tag_" + tagPrefix;
  }

  static void install(SparkSession session, String tagPrefix) {
    Planning.addRule(session, new JobNames(session.sparkContext(), tagPrefix));
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    for (String tag : CollectionConverters.asJava(context.getJobTags())) {
      int start = tag.indexOf(marker);
      if (start >= 0) {
        String escaped = tag.substring(start + marker.length());
        context.setJobDescription(escaped.replace("%2C", ",").replace("%25", "%"));
      }
    }
    return plan;
  }
}
