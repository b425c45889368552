package sparkwright.kernel.plans;

import static sparkwright.kernel.plans.Plans.list;
import static sparkwright.kernel.plans.Plans.seq;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.classic.SparkSession;
import org.apache.spark.sql.execution.SparkStrategy;

/** Adds to the optimiser and the planner of one session. Other sessions see none of it. */
public final class Planning {
  private Planning() {}

  /** Does nothing the second time. Classes are compared by name, since a new jar reloads them. */
  static void speedUpVectors(SparkSession spark, String labelUdf) {
    synchronized (spark.experimental()) {
      if (list(spark.experimental().extraStrategies()).stream()
          .noneMatch(one -> one.getClass().getName().equals(LabelStrategy.class.getName()))) {
        LabelStrategy labels = new LabelStrategy(labelUdf);
        addStrategy(spark, labels);
        addRule(spark, labels.new Pruning());
        addRule(spark, new FloatWidening());
      }
    }
  }

  /** It comes before all others. */
  public static void addStrategy(SparkSession spark, SparkStrategy strategy) {
    synchronized (spark.experimental()) {
      List<SparkStrategy> strategies = new ArrayList<>(list(spark.experimental().extraStrategies()));
      strategies.add(0, strategy);
      spark.experimental().extraStrategies_$eq(seq(strategies));
    }
  }

  public static void addRule(SparkSession spark, Rule<LogicalPlan> rule) {
    synchronized (spark.experimental()) {
      List<Rule<LogicalPlan>> rules = new ArrayList<>(list(spark.experimental().extraOptimizations()));
      rules.add(rule);
      spark.experimental().extraOptimizations_$eq(seq(rules));
    }
  }
}
