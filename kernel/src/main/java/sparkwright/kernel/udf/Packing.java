package sparkwright.kernel.udf;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders.ArrayEncoder;
import scala.Tuple2;
import scala.Tuple3;
import scala.Tuple4;
import scala.collection.AbstractIterator;
import scala.collection.Iterator;
import scala.runtime.AbstractFunction1;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Packer;
import sparkwright.kernel.blocks.Profile;
import sparkwright.kernel.blocks.RowPiece;
import sparkwright.kernel.blocks.Scatterer;
import sparkwright.kernel.wire.Wire;

/** The two functions of a partition that pack rows into blocks, with a shuffle between them. */
// Spark serialises a function only between JVMs that loaded the same jar, so versions never differ.
@SuppressWarnings("serial")
public final class Packing {
  private Packing() {}

  /** A block's number, a raw row with NaN for what is missing, and its weight. */
  static Encoder<Tuple3<Integer, double[], Double>> rows() {
    // Spark hands these over as they are, where a UDF would get each value boxed.
    Encoder<?> doubles =
        new ArrayEncoder<>(AgnosticEncoders.PrimitiveDoubleEncoder$.MODULE$, false);
    @SuppressWarnings("unchecked")
    Encoder<double[]> values = (Encoder<double[]>) doubles;
    return Encoders.tuple(Encoders.INT(), values, Encoders.DOUBLE());
  }

  /** A block's number, and a {@link RowPiece} of it. */
  static Encoder<Tuple2<Integer, byte[]>> pieces() {
    return Encoders.tuple(Encoders.INT(), Encoders.BINARY());
  }

  /** A block's number, its checksum, its profile and the {@link Block} itself. */
  static Encoder<Tuple4<Integer, Long, byte[], byte[]>> blocks() {
    return Encoders.tuple(Encoders.INT(), Encoders.LONG(), Encoders.BINARY(), Encoders.BINARY());
  }

  /** From {@link #rows} to {@link #pieces}. */
  public static final class Scatter
      extends AbstractFunction1<
          Iterator<Tuple3<Integer, double[], Double>>, Iterator<Tuple2<Integer, byte[]>>>
      implements Serializable {
    private final byte[] bytes;

    public Scatter(byte[] request) {
      bytes = request;
    }

    @Override
    public Iterator<Tuple2<Integer, byte[]>> apply(
        Iterator<Tuple3<Integer, double[], Double>> rows) {
      var request = Wire.read(bytes, Requests.Scatter.class);
      Scatterer scatterer = new Scatterer(request.width(), request.blocks(), request.rowsHeld());
      return new AbstractIterator<>() {
        private java.util.Iterator<Map.Entry<Integer, byte[]>> ready = Collections.emptyIterator();

        @Override
        public boolean hasNext() {
          return ready.hasNext() || rows.hasNext();
        }

        @Override
        public Tuple2<Integer, byte[]> next() {
          if (!ready.hasNext()) {
            while (!scatterer.isFull() && rows.hasNext()) {
              Tuple3<Integer, double[], Double> row = rows.next();
              scatterer.add(row._1(), row._2(), row._3());
            }
            ready = scatterer.takePieces().entrySet().iterator();
          }
          Map.Entry<Integer, byte[]> piece = ready.next();
          return new Tuple2<>(piece.getKey(), piece.getValue());
        }
      };
    }
  }

  /** From all the {@link #pieces} of some blocks to those {@link #blocks}. */
  public static final class Gather
      extends AbstractFunction1<
          Iterator<Tuple2<Integer, byte[]>>, Iterator<Tuple4<Integer, Long, byte[], byte[]>>>
      implements Serializable {
    private final byte[] bytes;

    public Gather(byte[] request) {
      bytes = request;
    }

    @Override
    public Iterator<Tuple4<Integer, Long, byte[], byte[]>> apply(
        Iterator<Tuple2<Integer, byte[]>> pieces) {
      var request = Wire.read(bytes, Requests.Gather.class);
      TreeMap<Integer, List<RowPiece>> byBlock = new TreeMap<>();
      while (pieces.hasNext()) {
        Tuple2<Integer, byte[]> piece = pieces.next();
        byBlock.putIfAbsent(piece._1(), new ArrayList<>());
        byBlock.get(piece._1()).add(RowPiece.read(piece._2()));
      }
      Packer packer = new Packer(request.width(), request.skipIncomplete(), request.seed());
      return new AbstractIterator<>() {
        @Override
        public boolean hasNext() {
          return !byBlock.isEmpty();
        }

        @Override
        public Tuple4<Integer, Long, byte[], byte[]> next() {
          List<RowPiece> own = byBlock.pollFirstEntry().getValue();
          Block block = packer.pack(own);
          byte[] data = Wire.write(block);
          CRC32C checksum = new CRC32C();
          checksum.update(data);
          byte[] profile = Wire.write(new Profile(block).toResult());
          return new Tuple4<>(block.id(), checksum.getValue(), profile, data);
        }
      };
    }
  }
}
