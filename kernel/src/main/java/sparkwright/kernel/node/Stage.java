package sparkwright.kernel.node;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.StructType;
import scala.Function1;
import scala.collection.Iterator;

/**
 * Functions that share one worker in each task. {@code keptColumns} is the width of the row that
 * each result is joined to, or -1 if the results replace the rows.
 */
record Stage(Launch launch, List<Call> calls, StructType sent, int keptColumns)
    implements Function1<Iterator<Object>, Iterator<Object>>, Serializable {
  @Override
  public Iterator<Object> apply(Iterator<Object> rows) {
    return new StageRows(this, rows);
  }

  boolean keepsRows() {
    return keptColumns >= 0;
  }

  /** What {@code explain} shows. */
  @Override
  public String toString() {
    return "Node " + calls.stream().map(Call::name).toList();
  }
}
