package sparkwright.kernel.node;

import static sparkwright.kernel.plans.Plans.attribute;
import static sparkwright.kernel.plans.Plans.list;
import static sparkwright.kernel.plans.Plans.seq;
import static sparkwright.kernel.plans.Plans.struct;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BiFunction;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PythonUDF;
import org.apache.spark.sql.catalyst.plans.logical.BatchEvalPython;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MapInArrow;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import org.apache.spark.sql.types.StructType;
import scala.collection.immutable.Seq;
import sparkwright.kernel.plans.Plans;

/**
 * Plans our functions. The client sends them as Python's, because Spark's optimiser lifts those out
 * of any expression into a step of their own, which can work in batches. Here that step is planned
 * to run in Node, so no Python is ever started.
 *
 * <p>The driver loads these classes anew each time that the session adds a jar. So the strategy also
 * hands requests to its {@link NodeSession}, through types of the JDK.
 */
final class NodeStrategy extends SparkStrategy
    implements BiFunction<String, List<String>, Callable<?>> {
  private final NodeSession session;

  NodeStrategy(NodeSession session) {
    this.session = session;
  }

  /** The latest that was added to this session, or to the one that it was cloned from, or null. */
  @SuppressWarnings("unchecked")
  static BiFunction<String, List<String>, Callable<?>> in(SparkSession spark) {
    for (Object strategy : list(spark.experimental().extraStrategies())) {
      if (strategy.getClass().getName().equals(NodeStrategy.class.getName())) {
        return (BiFunction<String, List<String>, Callable<?>>) strategy;
      }
    }
    return null;
  }

  @Override
  public Callable<?> apply(String operation, List<String> arguments) {
    return () -> session.answer(operation, arguments);
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    LogicalPlan below = plan instanceof Project project ? project.child() : plan;
    if (below instanceof BatchEvalPython step
        && list(step.udfs()).stream().allMatch(Call::isOurs)) {
      // A column that was only an argument need not wait for the result.
      var needed = plan == step ? step.outputSet() : plan.references();
      var kept = list(step.child().output()).stream().filter(one -> needed.contains(one)).toList();
      SparkPlan added =
          addColumns(planLater(step.child()), kept, list(step.udfs()), list(step.resultAttrs()));
      return seq(
          List.of(plan instanceof Project top ? new ProjectExec(top.projectList(), added) : added));
    }
    if (plan instanceof MapInArrow step && Call.isOurs(step.functionExpr())) {
      Call call = Call.of((PythonUDF) step.functionExpr());
      Expression row = step.functionExpr().children().head();
      return seq(List.of(stage(planLater(step.child()), List.of(call), row, null, step.output())));
    }
    return seq(List.of());
  }

  /** The kept columns of the input, and then the result of each function. */
  private SparkPlan addColumns(
      SparkPlan input, List<Attribute> kept, List<PythonUDF> udfs, List<Attribute> results) {
    List<Call> calls = udfs.stream().map(Call::of).toList();
    List<Expression> arguments = new ArrayList<>();
    // Spark leaves f(g(x)) as one function. Each g runs in a stage below.
    List<PythonUDF> inner = new ArrayList<>();
    List<Attribute> innerResults = new ArrayList<>();
    for (int index = 0; index < udfs.size(); index++) {
      List<Expression> given = new ArrayList<>(list(udfs.get(index).children()));
      if (given.size() == 1 && given.get(0) instanceof PythonUDF nested) {
        inner.add(nested);
        innerResults.add(attribute(nested.dataType(), true));
        given.set(0, innerResults.get(innerResults.size() - 1));
      }
      arguments.addAll(calls.get(index).convert(given));
    }
    SparkPlan below =
        inner.isEmpty() ? input : addColumns(input, list(input.output()), inner, innerResults);
    List<Attribute> output = new ArrayList<>(kept);
    output.addAll(results);
    return stage(below, calls, struct(arguments), struct(kept), seq(output));
  }

  /** {@code kept} is null unless results are to be joined to their rows. */
  private SparkPlan stage(
      SparkPlan input, List<Call> calls, Expression sent, Expression kept, Seq<Attribute> output) {
    int keptColumns = kept == null ? -1 : ((StructType) kept.dataType()).size();
    Stage stage = new Stage(session.launch(), calls, (StructType) sent.dataType(), keptColumns);
    List<Expression> given = kept == null ? List.of(sent) : List.of(sent, kept);
    return Plans.mapPartitions(input, given, stage, list(output));
  }
}
