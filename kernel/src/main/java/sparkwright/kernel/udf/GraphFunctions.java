package sparkwright.kernel.udf;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.sql.api.java.UDF4;
import scala.collection.Iterator;
import scala.collection.Seq;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.centroids.Match;
import sparkwright.kernel.graphs.Landmarks;
import sparkwright.kernel.graphs.NeighbourLists;
import sparkwright.kernel.graphs.NodeSampler;
import sparkwright.kernel.graphs.NodeSlice;
import sparkwright.kernel.loops.PanelLoops;
import sparkwright.kernel.shards.Channel;
import sparkwright.kernel.shards.Steps;
import sparkwright.kernel.wire.Results;
import sparkwright.kernel.wire.Wire;

/** The UDFs of spectral clustering. They take requests as those of {@link Functions} do. */
// Spark serialises a UDF only between JVMs that loaded the same jar, so versions never differ.
@SuppressWarnings("serial")
public final class GraphFunctions {
  private GraphFunctions() {}

  /** A block's share of the graph's nodes, in pieces. */
  public static final class DrawNodes implements UDF2<byte[], byte[], List<byte[]>> {
    @Override
    public List<byte[]> call(byte[] block, byte[] bytes) {
      var request = Wire.read(bytes, Requests.DrawNodes.class);
      List<Results.NodePiece> pieces =
          NodeSampler.draw(
              Block.read(block),
              request.space(),
              request.chance(),
              request.seed(),
              request.pieceRows());
      return pieces.stream().map(Wire::write).toList();
    }
  }

  /**
   * From the (first node, piece, whether it visits) structs of one slice or two, each piece's
   * neighbours among them, as (first node, lists) structs.
   */
  public static final class Meet implements UDF2<Seq<Row>, byte[], List<Row>> {
    @Override
    public List<Row> call(Seq<Row> parts, byte[] bytes) {
      SortedMap<Integer, Results.NodePiece> hosts = new TreeMap<>();
      SortedMap<Integer, Results.NodePiece> visitors = new TreeMap<>();
      for (Iterator<Row> each = parts.iterator(); each.hasNext(); ) {
        Row part = each.next();
        Results.NodePiece piece = Wire.read(part.getAs(1), Results.NodePiece.class);
        (part.getBoolean(2) ? visitors : hosts).put(part.getInt(0), piece);
      }
      var request = Wire.read(bytes, Requests.Meet.class);
      int width = request.width();
      int neighbours = request.neighbours();
      NodeSlice host = new NodeSlice(hosts, width, neighbours);
      NodeSlice visitor = visitors.isEmpty() ? host : new NodeSlice(visitors, width, neighbours);
      host.meet(visitor, PanelLoops.forTerms(host.terms(visitor)));

      List<Row> results = new ArrayList<>();
      for (NodeSlice slice : visitor == host ? List.of(host) : List.of(host, visitor)) {
        slice.forEachPiece((lists, first) -> results.add(RowFactory.create(first, lists)));
      }
      return results;
    }
  }

  /** A piece's lists from all its meetings to the best of them, nearest first. */
  public static final class MergeLists implements UDF2<Seq<byte[]>, Integer, byte[]> {
    @Override
    public byte[] call(Seq<byte[]> parts, Integer neighbours) {
      int rows = parts.head().length / Long.BYTES / neighbours;
      NeighbourLists lists = new NeighbourLists(rows, neighbours);
      for (Iterator<byte[]> each = parts.iterator(); each.hasNext(); ) {
        lists.offerAll(NeighbourLists.read(each.next()));
      }
      return Wire.write(lists.toResult());
    }
  }

  /**
   * One step of one shard: from its cached edges, if it has any yet, and the (sender, bytes)
   * structs that it has received, the (receiver, bytes) structs that it sends.
   */
  public static final class Exchange implements UDF4<Integer, byte[], Seq<Row>, byte[], List<Row>> {
    @Override
    public List<Row> call(Integer shard, byte[] cached, Seq<Row> messages, byte[] request) {
      List<Channel.Message> received = new ArrayList<>();
      for (int at = 0; messages != null && at < messages.length(); at++) {
        Row message = messages.apply(at);
        received.add(new Channel.Message(message.getInt(0), message.getAs(1)));
      }
      Channel channel = new Channel(shard, received);
      Steps.take(request, cached, channel);
      return channel.sent().stream()
          .map(one -> RowFactory.create(one.peer(), one.bytes()))
          .toList();
    }
  }

  /** A block's totals, with each row in the cluster of its nearest landmark. */
  public static final class LabelBlock extends WithLandmarks
      implements UDF3<byte[], byte[], byte[], byte[]> {
    @Override
    public synchronized byte[] call(byte[] block, byte[] request, byte[] floats) {
      return Wire.write(landmarks(request, floats).label(Block.read(block)).toResult());
    }
  }

  /** One raw row's cluster, by its nearest landmark, and its cost to the cluster's centre. */
  public static final class LabelRow extends WithLandmarks
      implements UDF3<Seq<Double>, byte[], byte[], Row> {
    @Override
    public synchronized Row call(Seq<Double> values, byte[] request, byte[] floats) {
      if (values == null) {
        return null;
      }
      double[] raw = Sequences.unbox(values);
      Match match = landmarks(request, floats).labelRaw(raw);
      return RowFactory.create(match.cluster(), match.cost());
    }
  }

  /**
   * Lays the landmarks out once for a task. Each task has its own copy of a UDF, but plans over
   * local rows share the driver's, hence the locks above.
   */
  abstract static class WithLandmarks implements Serializable {
    private final ReadModels<Landmarks> models = new ReadModels<>();

    Landmarks landmarks(byte[] request, byte[] floats) {
      return models.get(request, floats, () -> read(request, floats));
    }

    private static Landmarks read(byte[] request, byte[] floats) {
      var model = Wire.read(request, Requests.LabelByLandmarks.class);
      float[] values = Wire.read(floats, Requests.LandmarkRows.class).values();
      return new Landmarks(model.space(), model.centres(), model.axis(), model.labels(), values);
    }
  }
}
