package sparkwright.kernel.plans;

import static org.apache.spark.sql.types.DataTypes.DoubleType;
import static org.apache.spark.sql.types.DataTypes.FloatType;
import static sparkwright.kernel.plans.Plans.list;
import static sparkwright.kernel.plans.Plans.seq;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.ScalaUDF;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.objects.Invoke;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.MapPartitions;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.rules.Rule;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.ObjectType;

/**
 * Spark's cast of an array boxes every element, which is slow for embeddings of many floats. In
 * the projections that feed the kernel, this rule puts a plain loop in its place, to the same result.
 */
final class FloatWidening extends Rule<LogicalPlan> {
  /** Generated code calls it as the JDK's {@link Function}, and so needs no class of the jar. */
  public record Widen() implements Function<Object, Object>, Serializable {
    @Override
    public Object apply(Object array) {
      ArrayData floats = (ArrayData) array;
      double[] doubles = new double[floats.numElements()];
      for (int at = 0; at < doubles.length; at++) {
        if (floats.isNullAt(at)) {
          return withNulls(floats);
        }
        doubles[at] = floats.getFloat(at);
      }
      return UnsafeArrayData.fromPrimitiveArray(doubles);
    }

    private static ArrayData withNulls(ArrayData floats) {
      Object[] boxed = new Object[floats.numElements()];
      for (int at = 0; at < boxed.length; at++) {
        boxed[at] = floats.isNullAt(at) ? null : (Object) (double) floats.getFloat(at);
      }
      return new GenericArrayData(boxed);
    }
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    return callsKernel(plan) ? rewrite(plan) : plan.mapChildren(this::apply);
  }

  private static boolean callsKernel(LogicalPlan plan) {
    if (plan instanceof MapPartitions step) {
      return step.func().getClass().getName().startsWith("sparkwright.");
    }
    return plan instanceof Project
        && list(plan.expressions()).stream().anyMatch(FloatWidening::holdsKernelUdf);
  }

  private static boolean holdsKernelUdf(Expression expression) {
    return expression instanceof ScalaUDF udf && udf.name().startsWith("sparkwright_")
        || list(expression.children()).stream().anyMatch(FloatWidening::holdsKernelUdf);
  }

  private static LogicalPlan rewrite(LogicalPlan plan) {
    LogicalPlan above = plan.mapChildren(FloatWidening::rewrite);
    return above instanceof Project ? above.mapExpressions(FloatWidening::widened) : above;
  }

  private static Expression widened(Expression expression) {
    Expression own = expression.mapChildren(FloatWidening::widened);
    if (!(own instanceof Cast cast
        && isArrayOf(cast.child().dataType(), FloatType)
        && isArrayOf(cast.dataType(), DoubleType))) {
      return own;
    }
    Expression widen = new Literal(new Widen(), new ObjectType(Function.class));
    var arguments = seq(List.of(cast.child()));
    return new Invoke(widen, "apply", cast.dataType(), arguments, seq(List.of()), true, false, true);
  }

  private static boolean isArrayOf(DataType type, DataType element) {
    return type instanceof ArrayType array && array.elementType().equals(element);
  }
}
