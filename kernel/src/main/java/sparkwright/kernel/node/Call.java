package sparkwright.kernel.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.EvalMode;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.PythonUDF;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import scala.Option;

/**
 * One function, from the three lines that {@code node-function.ts} writes: the files that it needs,
 * the JSON that only the worker reads, and the types of its parameters.
 */
record Call(String name, List<String> files, String json, String parameters)
    implements Serializable {
  static boolean isOurs(Expression function) {
    return function instanceof PythonUDF udf && udf.func().pythonVer().equals("sparkwright-node");
  }

  static Call of(PythonUDF udf) {
    var command = udf.func().command();
    byte[] bytes = new byte[command.size()];
    command.copyToArray(bytes);
    String[] lines = new String(bytes, UTF_8).split("\n", 3);
    return new Call(udf.name(), List.of(lines[0].split(" ")), lines[1], lines[2]);
  }

  /** The arguments as the declared types. A call from SQL comes with no other check. */
  List<Expression> convert(List<Expression> arguments) {
    StructField[] declared = ((StructType) DataType.fromDDL(parameters)).fields();
    if (declared.length != arguments.size()) {
      throw Failures.of(
          "%s takes %d arguments, got %d".formatted(name, declared.length, arguments.size()));
    }
    List<Expression> converted = new ArrayList<>();
    for (Expression argument : arguments) {
      DataType from = argument.dataType();
      DataType to = declared[converted.size()].dataType();
      if (!keepsValues(from, to)) {
        throw Failures.of(
            "Argument %d of %s must be %s, got %s. Cast the column, or declare its type"
                .formatted(converted.size() + 1, name, to.catalogString(), from.catalogString()));
      }
      Option<String> zone = Option.apply(SQLConf.get().sessionLocalTimeZone());
      boolean isSame = DataType.equalsIgnoreNullability(from, to);
      converted.add(isSame ? argument : new Cast(argument, to, zone, EvalMode.ANSI()));
    }
    return converted;
  }

  /** A cast alone would drop fractions, and match the fields of structs by their places. */
  private static boolean keepsValues(DataType from, DataType to) {
    if (from instanceof ArrayType given && to instanceof ArrayType wanted) {
      return keepsValues(given.elementType(), wanted.elementType());
    }
    if (from instanceof MapType given && to instanceof MapType wanted) {
      return keepsValues(given.keyType(), wanted.keyType())
          && keepsValues(given.valueType(), wanted.valueType());
    }
    if (from instanceof StructType given && to instanceof StructType wanted) {
      boolean fits = Arrays.equals(given.fieldNames(), wanted.fieldNames());
      for (int field = 0; fits && field < given.size(); field++) {
        fits = keepsValues(given.fields()[field].dataType(), wanted.fields()[field].dataType());
      }
      return fits;
    }
    if (from instanceof NumericType && to instanceof NumericType) {
      // What is out of range fails in the cast.
      return to instanceof DoubleType
          || (to instanceof FloatType ? from instanceof FloatType : scaleOf(from) <= scaleOf(to));
    }
    // These differ in collation, in their fields or in precision, and give the same kind of value.
    boolean isSameKind = from.getClass() == to.getClass();
    return isSameKind
        || from instanceof NullType
        || (from instanceof StringType && to instanceof StringType);
  }

  private static int scaleOf(DataType number) {
    if (number instanceof DecimalType decimal) {
      return decimal.scale();
    }
    return number instanceof IntegralType ? 0 : Integer.MAX_VALUE;
  }
}
