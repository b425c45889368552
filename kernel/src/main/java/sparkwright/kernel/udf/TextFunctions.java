package sparkwright.kernel.udf;

import java.io.Serializable;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF3;
import org.apache.spark.unsafe.types.UTF8String;
import scala.Tuple3;
import scala.collection.Iterator;
import scala.collection.Iterator$;
import scala.runtime.AbstractFunction1;
import sparkwright.kernel.text.Cells;
import sparkwright.kernel.text.LineSurvey;
import sparkwright.kernel.wire.Wire;

/** What {@code plain-lines.ts} calls to read delimited text. */
// Spark serialises a function only between JVMs that loaded the same jar, so versions never differ.
@SuppressWarnings("serial")
public final class TextFunctions {
  private TextFunctions() {}

  /** A file's name, the first byte of a part of it, and a line of that part. */
  static Encoder<Tuple3<byte[], Long, byte[]>> lines() {
    return Encoders.tuple(Encoders.BINARY(), Encoders.LONG(), Encoders.BINARY());
  }

  /** From {@link #lines} to one {@link LineSurvey#RESULT}, of nulls if a line is not plain. */
  public static final class Survey
      extends AbstractFunction1<Iterator<Tuple3<byte[], Long, byte[]>>, Iterator<Row>>
      implements Serializable {
    private final byte[] bytes;

    public Survey(byte[] request) {
      bytes = request;
    }

    @Override
    public Iterator<Row> apply(Iterator<Tuple3<byte[], Long, byte[]>> lines) {
      LineSurvey survey = new LineSurvey(Wire.read(bytes, LineSurvey.Lines.class));
      while (lines.hasNext()) {
        Tuple3<byte[], Long, byte[]> line = lines.next();
        if (!survey.add(line._1(), line._2(), line._3())) {
          return Iterator$.MODULE$.single(RowFactory.create(null, null, null));
        }
      }
      return Iterator$.MODULE$.single(survey.toRow());
    }
  }

  /** Of a plain line, its delimiter and its width: the cells, with null for an empty one. */
  public static final class Texts implements UDF3<byte[], Integer, Integer, UTF8String[]> {
    @Override
    public UTF8String[] call(byte[] line, Integer delimiter, Integer width) {
      Cells cells = split(line, delimiter, width);
      UTF8String[] texts = new UTF8String[width];
      for (int cell = 0; cell < texts.length; cell++) {
        texts[cell] = cells.text(cell);
      }
      return texts;
    }
  }

  /** The same as numbers, with null for a cell that is no plain one. */
  public static final class Numbers implements UDF3<byte[], Integer, Integer, Double[]> {
    @Override
    public Double[] call(byte[] line, Integer delimiter, Integer width) {
      Cells cells = split(line, delimiter, width);
      Double[] numbers = new Double[width];
      for (int cell = 0; cell < numbers.length; cell++) {
        double number = cells.number(cell);
        numbers[cell] = Double.isNaN(number) ? null : number;
      }
      return numbers;
    }
  }

  private static Cells split(byte[] line, int delimiter, int width) {
    Cells cells = new Cells(delimiter, width);
    if (!cells.split(line)) {
      throw new IllegalStateException("A file of the input has changed since it was first read");
    }
    return cells;
  }
}
