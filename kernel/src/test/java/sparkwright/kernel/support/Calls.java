package sparkwright.kernel.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.RowFactory;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Wire;

/** Calls the UDFs with the arguments that Spark and the client would give them. */
public final class Calls {
  public static final byte[] NO_REQUEST = {};

  private Calls() {}

  /** Packs rows with their weights, keeping those that miss a value. */
  public static byte[] pack(int id, int width, List<Row> rows) {
    return pack(id, rows.stream().map(Calls::withWeight).toList(), packing(width, true, false));
  }

  public static byte[] pack(int id, List<double[]> rows, byte[] request) {
    return new Functions.Pack().call(id, seq(rows.stream().map(Calls::boxed).toList()), request);
  }

  public static byte[] packing(int width, boolean weighted, boolean skipIncomplete) {
    return Wire.write(new Requests.Pack(width, weighted, skipIncomplete, 7));
  }

  public static double[] withWeight(Row row) {
    DoubleStream tail = DoubleStream.of(row.weight() / row.copies(), row.copies());
    return DoubleStream.concat(Arrays.stream(row.values()), tail).toArray();
  }

  /** A block's raw rows, in its own order. */
  public static List<Row> unpack(byte[] bytes) {
    Block block = Block.read(bytes);
    int storedColumns = block.width() + (block.weighted() ? 2 : 0);
    List<double[]> columns = IntStream.range(0, storedColumns).mapToObj(block::column).toList();
    List<Row> rows = new ArrayList<>();
    for (int index = 0; index < block.rows(); index++) {
      int row = index;
      double[] stored = columns.stream().mapToDouble(column -> column[row]).toArray();
      int width = block.width();
      rows.add(
          block.weighted()
              ? new Row(Arrays.copyOf(stored, width), stored[width], stored[width + 1])
              : new Row(stored, 1, 1));
    }
    return rows;
  }

  /** Results of blocks, as a merging UDF gets them. */
  public static Seq<org.apache.spark.sql.Row> parts(List<byte[]> results) {
    return seq(
        IntStream.range(0, results.size())
            .mapToObj(id -> RowFactory.create(id, results.get(id)))
            .toList());
  }

  public static Seq<Double> boxed(double[] values) {
    return seq(Naive.key(values));
  }

  public static <T> Seq<T> seq(List<T> items) {
    return CollectionConverters.asScala(items);
  }

  public static double[] flat(double[][] points) {
    return Arrays.stream(points).flatMapToDouble(Arrays::stream).toArray();
  }
}
