package sparkwright.kernel.plans;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.CreateNamedStruct;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GetStructField;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.MapPartitionsExec;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.Option;
import scala.collection.Iterator;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Builds Catalyst's nodes from Java. */
public final class Plans {
  private Plans() {}

  /**
   * Spark's own step for a function of partitions takes and gives one value for each row. So the
   * {@code given} columns go in as a struct, and the {@code output} is taken out of one.
   */
  public static SparkPlan mapPartitions(
      SparkPlan input,
      List<Expression> given,
      Function1<Iterator<Object>, Iterator<Object>> function,
      List<Attribute> output) {
    Expression row = struct(given);
    NamedExpression packedRow = named(row, attribute(row.dataType(), false));
    SparkPlan packed = new ProjectExec(seq(List.of(packedRow)), input);

    StructType outputType = new StructType();
    for (Attribute column : output) {
      outputType = outputType.add(column.name(), column.dataType(), column.nullable());
    }
    Attribute result = attribute(outputType, false);
    List<NamedExpression> columns = new ArrayList<>();
    for (Attribute column : output) {
      columns.add(named(new GetStructField(result, columns.size(), Option.empty()), column));
    }
    return new ProjectExec(seq(columns), new MapPartitionsExec(function, result, packed));
  }

  public static Expression struct(List<? extends Expression> fields) {
    List<Expression> namesAndValues = new ArrayList<>();
    for (Expression field : fields) {
      namesAndValues.add(Literal.create("c" + namesAndValues.size() / 2, DataTypes.StringType));
      namesAndValues.add(field);
    }
    return new CreateNamedStruct(seq(namesAndValues));
  }

  public static Attribute attribute(DataType type, boolean nullable) {
    ExprId id = NamedExpression.newExprId();
    return new AttributeReference("value", type, nullable, Metadata.empty(), id, seq(List.of()));
  }

  private static NamedExpression named(Expression value, Attribute as) {
    Option<Metadata> metadata = Option.apply(as.metadata());
    return new Alias(value, as.name(), as.exprId(), as.qualifier(), metadata, seq(List.of()));
  }

  public static <T> List<T> list(Seq<T> items) {
    return CollectionConverters.asJava(items);
  }

  public static <T> Seq<T> seq(List<T> items) {
    return CollectionConverters.asScala(items).toList();
  }
}
