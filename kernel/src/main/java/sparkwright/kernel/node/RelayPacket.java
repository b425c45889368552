package sparkwright.kernel.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders;
import org.apache.spark.sql.connect.common.ForeachWriterPacket;

/** Stands in for Spark's packet of a {@code foreachBatch}, as {@code PartitionFunction} does. */
public final class RelayPacket implements Serializable {
  private static final long serialVersionUID = 1;

  /** The key of a {@link BatchRelay}. */
  private final byte[] request;

  RelayPacket(byte[] request) {
    this.request = request;
  }

  private Object readResolve() throws ObjectStreamException {
    try {
      List<String> key = List.of(new String(request, UTF_8));
      Object relay = NodeStrategy.in(SparkSession.active()).apply("relay", key).call();
      return new ForeachWriterPacket(relay, AgnosticEncoders.UnboundRowEncoder$.MODULE$);
    } catch (Exception failure) {
      throw new InvalidObjectException("This session has opened no relay: " + failure);
    }
  }
}
