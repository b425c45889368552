package sparkwright.kernel.plans;

import static org.apache.spark.sql.types.DataTypes.LongType;
import static sparkwright.kernel.plans.Plans.list;
import static sparkwright.kernel.plans.Plans.seq;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.BitwiseAnd;
import org.apache.spark.sql.catalyst.expressions.EqualTo;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.MonotonicallyIncreasingID;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.catalyst.expressions.ScalaUDF;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.SparkStrategy;
import scala.collection.immutable.Seq;

/**
 * Lifts the UDF that labels by many centres out of a projection, into a step of {@link
 * LabelledRows}. A UDF gets one row a call, and so fetches every centre from memory for each row.
 * Wherever else the UDF stands, it runs as it is, to the same result.
 */
final class LabelStrategy extends SparkStrategy {
  /** Spark's row ids have the partition above these bits. */
  private static final long ROW_BITS = (1L << 33) - 1;

  private final String udfName;

  LabelStrategy(String udfName) {
    this.udfName = udfName;
  }

  @Override
  public Seq<SparkPlan> apply(LogicalPlan plan) {
    return seq(
        plan instanceof Project project && isLifted(project)
            ? List.of(lift(columnsOf(project), planLater(project.child())))
            : List.of());
  }

  /**
   * A scan learns which columns to read from the projection right above it, so one is put below each
   * that is lifted. It must be in the optimised plan: adaptive execution would look for it for ever.
   */
  final class Pruning extends Rule<LogicalPlan> {
    @Override
    public LogicalPlan apply(LogicalPlan plan) {
      LogicalPlan own = plan.mapChildren(this::apply);
      if (!(own instanceof Project top && isLifted(top)) || top.child() instanceof Project) {
        return own;
      }
      var needed = List.<NamedExpression>copyOf(neededBy(columnsOf(top), top.child().output()));
      return top.withNewChildren(seq(List.of(new Project(seq(needed), top.child()))));
    }
  }

  /** A continuous stream would hold its last rows back until a batch was full. */
  private boolean isLifted(Project project) {
    return !project.isStreaming() && calls(columnsOf(project)).findAny().isPresent();
  }

  private static List<Expression> columnsOf(Project project) {
    return list(project.projectList()).stream().map(column -> (Expression) column).toList();
  }

  private SparkPlan lift(List<Expression> columns, SparkPlan input) {
    ScalaUDF call = calls(columns).findFirst().orElse(null);
    if (call == null) {
      return new ProjectExec(seq(columns.stream().map(it -> (NamedExpression) it).toList()), input);
    }
    Attribute match = Plans.attribute(call.dataType(), true);
    List<Expression> rest = columns.stream().map(column -> replace(column, call, match)).toList();
    List<Attribute> kept = neededBy(rest, input.output());
    List<Expression> given =
        List.of(call.children().head(), inFirstRow(call.children().last()), Plans.struct(kept));
    List<Attribute> output = new ArrayList<>(kept);
    output.add(match);
    return lift(rest, Plans.mapPartitions(input, given, new LabelledRows.Step(kept.size()), output));
  }

  /** The calls that every row reaches. One under a condition might fail on the other rows. */
  private Stream<ScalaUDF> calls(List<Expression> expressions) {
    return expressions.stream()
        .flatMap(
            one -> {
              if (one instanceof ScalaUDF call && call.udfName().contains(udfName)) {
                return Stream.of(call);
              }
              // Such an expression stops at the first null, and the call itself may give one.
              var nullable = list(one.children()).stream().filter(Expression::nullable).toList();
              boolean passesOn = one instanceof Alias || one.nullIntolerant();
              return passesOn && nullable.size() == 1 ? calls(nullable) : Stream.empty();
            });
  }

  private static Expression replace(Expression within, ScalaUDF call, Attribute match) {
    return within == call || within.semanticEquals(call)
        ? match
        : within.mapChildren(child -> replace(child, call, match));
  }

  /** The centres take megabytes, so they go with a partition's first row alone. */
  private static Expression inFirstRow(Expression centres) {
    Expression id = new MonotonicallyIncreasingID();
    Expression place = new BitwiseAnd(id, new Literal(ROW_BITS, LongType));
    Expression none = new Literal(null, centres.dataType());
    return new If(new EqualTo(place, new Literal(0L, LongType)), centres, none);
  }

  private static List<Attribute> neededBy(
      List<Expression> expressions, Seq<Attribute> offered) {
    var needed = Plans.struct(expressions).references();
    return list(offered).stream().filter(needed::contains).toList();
  }
}
