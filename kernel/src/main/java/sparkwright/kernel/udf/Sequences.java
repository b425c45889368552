package sparkwright.kernel.udf;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Row;
import scala.collection.Iterator;
import scala.collection.Seq;
import sparkwright.kernel.wire.Wire;

/** Reads the Scala sequences that Spark passes for arrays. */
final class Sequences {
  private Sequences() {}

  /** Unboxes an array of doubles, with NaN for null. */
  static double[] unbox(Seq<Double> values) {
    double[] unboxed = new double[values.length()];
    for (int index = 0; index < unboxed.length; index++) {
      Double value = values.apply(index);
      unboxed[index] = value == null ? Double.NaN : value;
    }
    return unboxed;
  }

  /** The results in an array of (block, result) structs. */
  static <T extends Record> List<T> results(Seq<Row> parts, Class<T> type) {
    List<T> results = new ArrayList<>();
    for (Iterator<Row> rows = parts.iterator(); rows.hasNext(); ) {
      results.add(Wire.read((byte[]) rows.next().get(1), type));
    }
    return results;
  }
}
