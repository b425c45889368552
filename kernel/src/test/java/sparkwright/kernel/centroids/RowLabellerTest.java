package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.Random;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Wire;

class RowLabellerTest {
  @Property
  void labelsRawRowsAndNoticesANewRequest(Random random) {
    Functions.Label label = new Functions.Label();
    for (int clusters : new int[] {random.nextInt(1, 8), random.nextInt(8, 300)}) {
      Example example = new Example(random);
      double[][] centres = example.points(clusters);
      byte[] request = Wire.write(new Requests.Label(example.space, Calls.flat(centres)));
      for (Naive.Row raw : example.rows(40)) {
        double[] row = Naive.scale(example.space, raw.values());
        Row result = label.call(Calls.boxed(raw.values()), request.clone());
        assertEquals(Naive.nearest(example.metric, row, centres), result.get(0));
        assertEquals(Naive.leastCost(example.metric, row, centres), result.get(1));
      }
    }
  }

  @Test
  void aNullRowHasNoLabel() {
    assertNull(new Functions.Label().call(null, new byte[0]));
  }
}
