package sparkwright.kernel.udf;

import java.util.Arrays;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import sparkwright.kernel.sparse.SparseRow;
import sparkwright.kernel.sparse.SparseSearch;
import sparkwright.kernel.wire.Wire;

/** The UDFs on MLlib's vectors, which Spark hands over with their plain arrays. */
// Spark serialises a UDF only between JVMs that loaded the same jar, so versions never differ.
@SuppressWarnings("serial")
public final class SparseFunctions {
  /** What {@link Label} gives as the cluster of a row that it cannot label. */
  private static final int MISSING = -1, OTHER_LENGTH = -2;

  private SparseFunctions() {}

  private static SparseRow rowOf(Vector vector, double weight) {
    if (vector == null) {
      return new SparseRow(SparseRow.ABSENT, weight, new int[0], new double[0]);
    }
    SparseVector sparse = vector instanceof SparseVector given ? given : vector.toSparse();
    return new SparseRow(sparse.size(), weight, sparse.indices(), sparse.values());
  }

  /** A vector and its weight as a {@link SparseRow}. */
  public static final class Encode implements UDF2<Vector, Double, byte[]> {
    @Override
    public byte[] call(Vector vector, Double weight) {
      return Wire.write(rowOf(vector, weight == null ? Double.NaN : weight));
    }
  }

  /** A vector's nearest centre, and its cost. */
  public static final class Label implements UDF2<Vector, byte[], Row> {
    // Each task has its own copy of the UDF, but plans over local rows share the driver's.
    private transient byte[] lastRequest;
    private transient SparseRow.Reading reading;
    private transient SparseSearch search;

    @Override
    public synchronized Row call(Vector vector, byte[] bytes) {
      if (!Arrays.equals(bytes, lastRequest)) {
        var centres = Wire.read(bytes, SparseSearch.SparseCentres.class);
        reading = centres.reading();
        search = new SparseSearch(centres);
      }
      lastRequest = bytes;
      SparseRow raw = rowOf(vector, 1);
      if (raw.hasOtherLength(reading)) {
        return RowFactory.create(OTHER_LENGTH, (double) raw.length());
      }
      SparseRow row = raw.read(reading);
      if (row == null) {
        return RowFactory.create(MISSING, 0.0);
      }
      int cluster = search.nearest(row.slots(), row.values(), 0, row.slots().length);
      return RowFactory.create(cluster, search.cost);
    }
  }
}
