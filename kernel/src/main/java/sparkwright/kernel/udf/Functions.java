package sparkwright.kernel.udf;

import java.util.Arrays;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import scala.collection.Iterator;
import scala.collection.Seq;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Packer;
import sparkwright.kernel.blocks.Profile;
import sparkwright.kernel.centroids.Assignment;
import sparkwright.kernel.centroids.CanopyGrouping;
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
 * does the work, and writes a block or one of the {@link Results}.
 */
// Spark serialises a UDF only between JVMs that loaded the same jar, so versions never differ.
@SuppressWarnings("serial")
public final class Functions {
  private Functions() {}

  /** Rows to a block. */
  public static final class Pack implements UDF3<Integer, Seq<Seq<Double>>, byte[], byte[]> {
    @Override
    public byte[] call(Integer id, Seq<Seq<Double>> rows, byte[] bytes) {
      var request = Wire.read(bytes, Requests.Pack.class);
      Packer packer =
          new Packer(
              request.width(),
              request.weighted(),
              request.skipIncomplete(),
              request.seed(),
              rows.length());
      double[] row = new double[packer.stride()];
      for (Iterator<Seq<Double>> each = rows.iterator(); each.hasNext(); ) {
        packer.add(Sequences.unbox(each.next(), row));
      }
      return Wire.write(packer.toBlock(id));
    }
  }

  /** A block's profile. It needs no request. */
  public static final class Describe implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] bytes) {
      return Wire.write(new Profile(Block.read(block)).toResult());
    }
  }

  /** Profiles to one. It needs no request. */
  public static final class MergeProfiles implements UDF2<Seq<Row>, byte[], byte[]> {
    @Override
    public byte[] call(Seq<Row> parts, byte[] bytes) {
      var profiles = Sequences.results(parts, Results.Profile.class).stream().map(Profile::new);
      return Wire.write(profiles.reduce(Profile::merge).orElseThrow().toResult());
    }
  }

  /** A block's share of a sample. */
  public static final class Draw implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] bytes) {
      var request = Wire.read(bytes, Requests.Draw.class);
      return Wire.write(request.rates().draw(Block.read(block), request.space()));
    }
  }

  /** A block's totals. */
  public static final class Assign implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] bytes) {
      var request = Wire.read(bytes, Requests.Assign.class);
      Assignment assignment =
          new Assignment(Block.read(block), request.space(), request.centres(), request.farRows());
      Totals totals =
          request.canopies().length == 0
              ? assignment.exhaustive()
              : assignment.pruned(request.canopies(), request.radius());
      return Wire.write(totals.toResult());
    }
  }

  /** The totals of a block that was fitted by itself. */
  public static final class FitChunk implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] bytes) {
      var request = Wire.read(bytes, Requests.FitChunk.class);
      Totals totals =
          ChunkFit.run(Block.read(block), request.space(), request.start(), request.limits());
      return Wire.write(totals.toResult());
    }
  }

  /** Totals to one. */
  public static final class MergeTotals implements UDF2<Seq<Row>, byte[], byte[]> {
    @Override
    public byte[] call(Seq<Row> parts, byte[] bytes) {
      var request = Wire.read(bytes, Requests.MergeTotals.class);
      Totals totals = new Totals(request.k(), request.numbers(), request.farRows());
      Sequences.results(parts, Results.Totals.class).forEach(totals::add);
      return Wire.write(totals.toResult());
    }
  }

  /** A block's own canopies. */
  public static final class FindCanopies implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] bytes) {
      var request = Wire.read(bytes, Requests.WalkCanopies.class);
      Block rows = Block.read(block);
      Metric metric = request.space().metric();
      CanopyWalk walk = new CanopyWalk(rows.loops(), metric, request.radius(), request.limit());
      rows.forEachTile(request.space(), (tile, first) -> walk.add(tile));
      return Wire.write(walk.toResult());
    }
  }

  /** Canopies to one set, under the request that found them. */
  public static final class MergeCanopies implements UDF2<Seq<Row>, byte[], byte[]> {
    @Override
    public byte[] call(Seq<Row> parts, byte[] bytes) {
      var request = Wire.read(bytes, Requests.WalkCanopies.class);
      Metric metric = request.space().metric();
      CanopyWalk walk = new CanopyWalk(Loops.PLAIN, metric, request.radius(), request.limit());
      Sequences.results(parts, Results.Canopies.class).forEach(walk::add);
      return Wire.write(walk.toResult());
    }
  }

  /** A block, reordered by canopy. */
  public static final class GroupByCanopy implements UDF2<byte[], byte[], byte[]> {
    @Override
    public byte[] call(byte[] block, byte[] bytes) {
      var request = Wire.read(bytes, Requests.GroupByCanopy.class);
      Block rows = Block.read(block);
      return Wire.write(
          CanopyGrouping.group(rows, request.space(), request.canopies(), request.radius()));
    }
  }

  /** One raw row's nearest centre and its cost. */
  public static final class Label implements UDF2<Seq<Double>, byte[], Row> {
    // Reading the request costs more than labelling a row. Each task has its own copy of the UDF,
    // but plans over local rows share the driver's, hence the lock.
    private transient byte[] lastRequest;
    private transient RowLabeller labeller;

    @Override
    public synchronized Row call(Seq<Double> values, byte[] bytes) {
      if (values == null) {
        return null;
      }
      if (!Arrays.equals(bytes, lastRequest)) {
        var request = Wire.read(bytes, Requests.Label.class);
        labeller = new RowLabeller(request.space(), request.centres());
      }
      lastRequest = bytes;
      double[] raw = Sequences.unbox(values, new double[values.length()]);
      Match match = labeller.label(raw);
      return RowFactory.create(match.cluster(), match.cost());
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
