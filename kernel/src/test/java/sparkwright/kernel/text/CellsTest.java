package sparkwright.kernel.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Property;

class CellsTest {
  @Property
  void givesBackTheCellsThatWereWritten(Random random) {
    List<String> written =
        Stream.generate(() -> draw(random, "a", "é", " ", "1", ",", "\"", "\\x"))
            .limit(random.nextInt(1, 9))
            .toList();
    String line =
        written.stream()
            .map(cell -> cell.matches(".*[,\"].*") || random.nextBoolean() ? quote(cell) : cell)
            .collect(Collectors.joining(","));

    Cells cells = new Cells(',', written.size());
    assertTrue(cells.split(line.getBytes(UTF_8)), line);
    IntStream columns = IntStream.range(0, written.size());
    assertEquals(written, columns.mapToObj(at -> Objects.toString(cells.text(at), "")).toList());
    assertFalse(new Cells(',', written.size() + 1).split(line.getBytes(UTF_8)));
    assertFalse(cells.split((line + ",").getBytes(UTF_8)));
  }

  @Test
  void takesNoLineThatParsersMayReadDifferently() {
    for (String line :
        List.of(
            "a,\"b", "a,5\" disk", "a, \"b\"", "\"a\" ,b", "a,\"b\\\"", "\"a\"b,c", "a,\"\"\"")) {
      assertFalse(new Cells(',', 2).split(line.getBytes(UTF_8)), line);
    }
  }

  @Property
  void readsExactlyThePlainNumbers(Random random) {
    for (int turn = 0; turn < 2000; turn++) {
      String text = draw(random, "0", "7", "123", "90071", ".", ",", "-", "+", "e", "E", " ", "d");
      boolean isPlain = text.matches(" *[+-]?\\d+([.,]\\d*)?([eE][+-]?\\d+)? *");
      double expected = isPlain ? Double.parseDouble(text.replace(',', '.')) : Double.NaN;
      assertEquals(Double.isInfinite(expected) ? Double.NaN : expected, numberIn(text), text);
    }
  }

  @Property
  void roundsAsJavaDoesAtAnyNumberOfDigits(Random random) {
    for (int turn = 0; turn < 2000; turn++) {
      long digits = random.nextLong() >> random.nextInt(64);
      String text = BigDecimal.valueOf(digits, random.nextInt(20)).toPlainString();
      assertEquals(Double.parseDouble(text), numberIn(text), text);
    }
  }

  private static double numberIn(String text) {
    Cells cells = new Cells(';', 2);
    assertTrue(cells.split((text + ";1").getBytes(UTF_8)));
    return cells.number(0);
  }

  private static String draw(Random random, String... pieces) {
    return Stream.generate(() -> pieces[random.nextInt(pieces.length)])
        .limit(random.nextInt(7))
        .collect(Collectors.joining());
  }

  private static String quote(String cell) {
    return '"' + cell.replace("\"", "\"\"") + '"';
  }
}
