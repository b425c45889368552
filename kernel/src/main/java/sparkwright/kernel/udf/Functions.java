package sparkwright.kernel.udf;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import scala.collection.Seq;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Profile;
import sparkwright.kernel.centroids.Assignment;
import sparkwright.kernel.centroids.CanopyWalk;
import sparkwright.kernel.centroids.ChunkFit;
import sparkwright.kernel.centroids.Match;
import sparkwright.kernel.centroids.RowLabeller;
import sparkwright.kernel.centroids.Totals;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.wire.Results;
import sparkwright.kernel.wire.Wire;

/**
 * The UDFs that plans call. Each reads one of the {@link Requests}, hands over to the class that
 * does the work, and writes one of the {@link Results}.
 */
// Spark serialises a UDF only between JVMs that loaded the same jar, so versions never differ.
@SuppressWarnings("serial")
public final class Functions {
  private Functions() {}

  /**
   * Every pass over a block. They share one UDF because Spark generates and compiles code anew for
   * each UDF that a session calls, which takes longer than a small pass does.
   */
  public static final class Pass implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] request) {
      return Wire.write(answer(Block.read(block), request));
    }

    private static Record answer(Block block, byte[] bytes) {
      if (Wire.holds(bytes, Requests.Draw.class)) {
        var request = Wire.read(bytes, Requests.Draw.class);
        return request.rates().draw(block, request.space());
      }
      if (Wire.holds(bytes, Requests.WalkCanopies.class)) {
        var request = Wire.read(bytes, Requests.WalkCanopies.class);
        Metric metric = request.space().metric();
        CanopyWalk walk = new CanopyWalk(block.loops(), metric, request.radius(), request.limit());
        block.forEachTile(request.space(), (tile, first) -> walk.add(tile));
        return walk.toResult();
      }
      if (Wire.holds(bytes, Requests.FitChunk.class)) {
        var request = Wire.read(bytes, Requests.FitChunk.class);
        return ChunkFit.run(block, request.space(), request.start(), request.limits()).toResult();
      }
      var request = Wire.read(bytes, Requests.Assign.class);
      return Assignment.run(
              block, request.space(), request.centres(), request.farRows(), request.guide())
          .toResult();
    }
  }

  /** Makes one result of those of several blocks, which come as (block, result) structs. */
  public static final class Merge implements UDF2<Seq<Row>, byte[], byte[]> {
    @Override
    public byte[] call(Seq<Row> parts, byte[] request) {
      return Wire.write(merge(parts, request));
    }

    private static Record merge(Seq<Row> parts, byte[] bytes) {
      if (Wire.holds(bytes, Requests.MergeProfiles.class)) {
        var profiles = Sequences.results(parts, Results.Profile.class).stream().map(Profile::new);
        return profiles.reduce(Profile::merge).orElseThrow().toResult();
      }
      if (Wire.holds(bytes, Requests.WalkCanopies.class)) {
        var request = Wire.read(bytes, Requests.WalkCanopies.class);
        Metric metric = request.space().metric();
        CanopyWalk walk = new CanopyWalk(Loops.PLAIN, metric, request.radius(), request.limit());
        Sequences.results(parts, Results.Canopies.class).forEach(walk::add);
        return walk.toResult();
      }
      var request = Wire.read(bytes, Requests.MergeTotals.class);
      Totals totals = new Totals(request.k(), request.numbers(), request.farRows());
      Sequences.results(parts, Results.Totals.class).forEach(totals::add);
      return totals.toResult();
    }
  }

  /** One raw row's nearest centre and its cost. */
  public static final class Label implements UDF2<Seq<Double>, byte[], Row> {
    // Each task has its own copy of the UDF, but plans over local rows share the driver's.
    private final ReadModels<RowLabeller> models = new ReadModels<>();

    private static RowLabeller read(byte[] bytes) {
      var request = Wire.read(bytes, Requests.Label.class);
      return new RowLabeller(request.space(), request.centres());
    }

    @Override
    public synchronized Row call(Seq<Double> values, byte[] bytes) {
      if (values == null) {
        return null;
      }
      Match match = models.get(bytes, () -> read(bytes)).label(Sequences.unbox(values));
      return RowFactory.create(match.cluster(), match.cost());
    }
  }

  /** A row's doubles, which the client sent as their bytes. */
  public static final class Doubles implements UDF1<byte[], double[]> {
    @Override
    public double[] call(byte[] bytes) {
      double[] values = new double[bytes.length / Double.BYTES];
      ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(values);
      return values;
    }
  }

  /** The doubles that one instruction handles in this JVM. The argument keeps it on an executor. */
  public static final class Lanes implements UDF1<Long, Integer> {
    @Override
    public Integer call(Long row) {
      return Loops.WIDEST.lanes();
    }
  }
}
