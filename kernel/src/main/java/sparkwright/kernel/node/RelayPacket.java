package sparkwright.kernel.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoders;
import org.apache.spark.sql.connect.common.ForeachWriterPacket;
import scala.jdk.javaapi.CollectionConverters;

/** Stands in for Spark's packet of a {@code foreachBatch}, as {@code PartitionFunction} does. */
public final class RelayPacket implements Serializable {
  private static final long serialVersionUID = 1;

  /** The key of a {@link BatchRelay}. */
  private final byte[] request;

  RelayPacket(byte[] request) {
    this.request = request;
  }

  private Object readResolve() throws ObjectStreamException {
    var strategies = SparkSession.active().experimental().extraStrategies();
    for (Object strategy : CollectionConverters.asJava(strategies)) {
      if (strategy.getClass().getName().equals(NodeStrategy.class.getName())) {
        @SuppressWarnings("unchecked")
        Object relay = ((Function<String, Object>) strategy).apply(new String(request, UTF_8));
        return new ForeachWriterPacket(relay, AgnosticEncoders.UnboundRowEncoder$.MODULE$);
      }
    }
    throw new InvalidObjectException("This session has opened no relay");
  }
}
