package sparkwright.kernel.udf;

import java.io.ObjectStreamException;
import java.io.Serializable;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.collection.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.AbstractFunction1;
import sparkwright.kernel.large.Cells;
import sparkwright.kernel.large.Centres;
import sparkwright.kernel.large.Piece;
import sparkwright.kernel.large.Search;
import sparkwright.kernel.large.Sums;
import sparkwright.kernel.sparse.SparseBlock;
import sparkwright.kernel.sparse.SparseSums;
import sparkwright.kernel.wire.Wire;

/**
 * The stages of a fit with many centres or sparse rows, each a function from a partition's {@link
 * Piece}s to others. Spark broadcasts a stage's function, so its request reaches each executor once.
 */
public final class LargeFunction implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] request;

  LargeFunction(byte[] request) {
    this.request = request;
  }

  private Object readResolve() throws ObjectStreamException {
    var pieces = Encoders.tuple(Encoders.LONG(), Encoders.BINARY());
    return PartitionFunction.packet(new Stage(request), pieces, pieces);
  }

  static java.util.Iterator<Piece> answer(byte[] bytes, java.util.Iterator<Piece> pieces) {
    if (Wire.holds(bytes, Sums.AddUp.class)) {
      return Sums.addUp(Wire.read(bytes, Sums.AddUp.class), pieces);
    }
    if (Wire.holds(bytes, Sums.MergeSums.class)) {
      return Sums.merge(Wire.read(bytes, Sums.MergeSums.class), pieces);
    }
    if (Wire.holds(bytes, Sums.MeasureGaps.class)) {
      return Sums.gaps(Wire.read(bytes, Sums.MeasureGaps.class), pieces);
    }
    if (Wire.holds(bytes, Cells.Deal.class)) {
      return Cells.deal(Wire.read(bytes, Cells.Deal.class), pieces);
    }
    if (Wire.holds(bytes, SparseBlock.PackSparse.class)) {
      return SparseBlock.pack(Wire.read(bytes, SparseBlock.PackSparse.class), pieces);
    }
    if (Wire.holds(bytes, SparseBlock.SurveySparse.class)) {
      return SparseBlock.survey(pieces);
    }
    if (Wire.holds(bytes, SparseSums.AddUpSparse.class)) {
      return SparseSums.addUp(Wire.read(bytes, SparseSums.AddUpSparse.class), pieces);
    }
    if (Wire.holds(bytes, SparseSums.MergeSparse.class)) {
      return SparseSums.merge(Wire.read(bytes, SparseSums.MergeSparse.class), pieces);
    }
    return Cells.fit(Wire.read(bytes, Cells.FitCells.class), pieces);
  }

  // Spark serialises these only between JVMs that loaded the same jar, so versions never differ.
  @SuppressWarnings("serial")
  public static final class Stage
      extends AbstractFunction1<Iterator<Tuple2<Long, byte[]>>, Iterator<Tuple2<Long, byte[]>>>
      implements Serializable {
    private final byte[] request;

    Stage(byte[] request) {
      this.request = request;
    }

    @Override
    public Iterator<Tuple2<Long, byte[]>> apply(Iterator<Tuple2<Long, byte[]>> rows) {
      Iterator<Piece> given = rows.map(row -> new Piece(row._1(), row._2()));
      return CollectionConverters.asScala(answer(request, CollectionConverters.asJava(given)))
          .map(piece -> new Tuple2<>(piece.key(), piece.data()));
    }
  }

  /** One raw row's nearest of some {@link Centres}, and its cost. */
  @SuppressWarnings("serial")
  public static final class Label implements UDF2<Seq<Double>, byte[], Row> {
    // Each task has its own copy of the UDF, but plans over local rows share the driver's.
    private final ReadModels<Model> models = new ReadModels<>();

    private record Model(Centres centres, Search search) {
      static Model read(byte[] bytes) {
        Centres centres = Wire.read(bytes, Centres.class);
        return new Model(centres, centres.newSearch());
      }
    }

    @Override
    public synchronized Row call(Seq<Double> values, byte[] bytes) {
      if (values == null) {
        return null;
      }
      Model model = models.get(bytes, () -> Model.read(bytes));
      Search search = model.search();
      search.run(new double[][] {model.centres().space().scaled(Sequences.unbox(values))}, 1);
      return RowFactory.create(search.labels[0], search.costs[0]);
    }
  }
}
