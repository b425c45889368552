package sparkwright.kernel.plans;

import java.io.Serializable;
import java.util.NoSuchElementException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import scala.Function1;
import scala.collection.AbstractIterator;
import scala.collection.Iterator;
import sparkwright.kernel.large.Centres;
import sparkwright.kernel.large.Search;
import sparkwright.kernel.wire.Wire;

/** A partition's rows, each with its nearest of many centres, which are found a batch at a time. */
final class LabelledRows extends AbstractIterator<Object> {
  /** The fields of a row that comes in. Only the first row has the centres. */
  private static final int VALUES = 0, CENTRES = 1, KEPT = 2;

  record Step(int keptColumns)
      implements Function1<Iterator<Object>, Iterator<Object>>, Serializable {
    @Override
    public Iterator<Object> apply(Iterator<Object> rows) {
      return new LabelledRows(rows, keptColumns);
    }

    /** What {@code explain} shows. */
    @Override
    public String toString() {
      return "LabelInBatches";
    }
  }

  private final Iterator<Object> input;
  private final int keptColumns;
  private final WaitingRows waiting = new WaitingRows();

  private Centres centres;
  private Search search;
  private double[][] scaled;

  /** For each row of the batch, its place among the scaled ones, or -1 if it has no values. */
  private int[] places;

  private int count;
  private int next;

  private LabelledRows(Iterator<Object> input, int keptColumns) {
    this.input = input;
    this.keptColumns = keptColumns;
  }

  @Override
  public boolean hasNext() {
    if (next == count) {
      labelBatch();
    }
    return next < count;
  }

  @Override
  public Object next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int place = places[next++];
    InternalRow match = place < 0 ? null : rowOf(search.labels[place], search.costs[place]);
    return waiting.nextWith(rowOf(match));
  }

  private void labelBatch() {
    waiting.resume();
    int searched = 0;
    for (next = count = 0; (search == null || count < search.batch) && input.hasNext(); count++) {
      UnsafeRow row = (UnsafeRow) input.next();
      if (search == null) {
        start(row.getBinary(CENTRES));
      }
      places[count] = row.isNullAt(VALUES) ? -1 : searched;
      if (places[count] >= 0) {
        scaled[searched++] = centres.space().scaled(withNaNForNull(row.getArray(VALUES)));
      }
      waiting.add(row, KEPT, keptColumns);
    }
    waiting.pause();
    if (searched > 0) {
      search.run(scaled, searched);
    }
  }

  private void start(byte[] request) {
    centres = Wire.read(request, Centres.class);
    search = centres.newSearch();
    scaled = new double[search.batch][];
    places = new int[search.batch];
  }

  private static double[] withNaNForNull(UnsafeArrayData array) {
    double[] values = array.toDoubleArray();
    for (int column = 0; column < values.length; column++) {
      if (array.isNullAt(column)) {
        values[column] = Double.NaN;
      }
    }
    return values;
  }

  private static InternalRow rowOf(Object... fields) {
    return new GenericInternalRow(fields);
  }
}
