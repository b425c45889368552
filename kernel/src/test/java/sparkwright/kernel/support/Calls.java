package sparkwright.kernel.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.RowFactory;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Packer;
import sparkwright.kernel.blocks.RowPiece;
import sparkwright.kernel.blocks.Values;
import sparkwright.kernel.loops.Tile;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.wire.Wire;

/** Calls the UDFs with the arguments that Spark and the client would give them. */
public final class Calls {
  public static final long SEED = 7;

  private Calls() {}

  /** Packs rows with their weights, keeping those that miss a value. */
  public static byte[] pack(int id, int width, List<Row> rows) {
    return pack(id, width, rows, false);
  }

  public static byte[] pack(int id, int width, List<Row> rows, boolean skipIncomplete) {
    double[] values = Tile.join(rows.stream().map(Row::values).toList(), width);
    double[] weights = rows.stream().mapToDouble(row -> row.weight() / row.copies()).toArray();
    double[] copies = rows.stream().mapToDouble(Row::copies).toArray();
    RowPiece piece = new RowPiece(id, Values.of(values, values.length), weights, copies);
    return Wire.write(new Packer(width, skipIncomplete, SEED).pack(List.of(piece)));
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
