package sparkwright.kernel.udf;

import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.catalyst.encoders.AgnosticEncoder;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import sparkwright.kernel.text.LineSurvey;
import sparkwright.kernel.wire.Wire;

/**
 * Stands in for Spark's {@code UdfPacket} in a plan that maps partitions.
 *
 * <p>A real packet holds Scala objects whose serial form differs between releases of Spark. This
 * class has one field, so the client can write its serial form, and the server's own classes then
 * build the packet.
 */
public final class PartitionFunction implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] request;

  PartitionFunction(byte[] request) {
    this.request = request;
  }

  private Object readResolve() throws ObjectStreamException {
    if (Wire.holds(request, LineSurvey.Lines.class)) {
      var survey = new TextFunctions.Survey(request);
      return packet(survey, TextFunctions.lines(), Encoders.row(LineSurvey.RESULT));
    }
    return Wire.holds(request, Requests.Scatter.class)
        ? packet(new Packing.Scatter(request), Packing.rows(), Packing.pieces())
        : packet(new Packing.Gather(request), Packing.pieces(), Packing.blocks());
  }

  /** By reflection, because the packet's class is in none of Spark's published API jars. */
  static Object packet(Object function, Encoder<?> input, Encoder<?> output)
      throws InvalidObjectException {
    try {
      return Class.forName("org.apache.spark.sql.connect.common.UdfPacket")
          .getConstructor(Object.class, Seq.class, AgnosticEncoder.class)
          .newInstance(function, CollectionConverters.asScala(List.of(input)).toList(), output);
    } catch (ReflectiveOperationException cause) {
      throw new InvalidObjectException("This Spark cannot map partitions for the kernel: " + cause);
    }
  }
}
