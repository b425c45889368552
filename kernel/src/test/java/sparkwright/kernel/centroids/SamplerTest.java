package sparkwright.kernel.centroids;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static sparkwright.kernel.support.Example.LINE;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.support.Calls;
import sparkwright.kernel.support.Example;
import sparkwright.kernel.support.Naive;
import sparkwright.kernel.support.Naive.Row;
import sparkwright.kernel.support.Property;
import sparkwright.kernel.udf.Functions;
import sparkwright.kernel.udf.Requests;
import sparkwright.kernel.wire.Results.Sample;
import sparkwright.kernel.wire.Wire;

class SamplerTest {
  private static final double[] NO_CENTRES = {};

  @Property
  void aChanceOfOneOrMoreGivesEveryRowAsItIs(Random random) {
    Example example = new Example(random);
    byte[] block = Calls.pack(0, example.metric.width(), example.rows());
    Sample sample = draw(block, example.space, new Sampler(1, 0.5, 0.5, example.points(1)[0], 1));

    List<Row> rows = Naive.scale(example.space, Calls.unpack(block));
    assertArrayEquals(
        Calls.flat(rows.stream().map(Row::values).toArray(double[][]::new)), sample.values());
    assertArrayEquals(rows.stream().mapToDouble(Row::weight).toArray(), sample.weights());
    assertArrayEquals(rows.stream().mapToDouble(Row::copies).toArray(), sample.copies());
  }

  @Test
  void drawsEachRowAtItsRateAndWeighsItBack() {
    int trials = 2000;
    List<Row> rows =
        IntStream.range(0, 300).mapToObj(row -> new Row(new double[] {row}, row % 4, 1)).toList();
    byte[] block = Calls.pack(0, 1, rows);
    double[] centres = {0, 100};

    double[] hits = new double[rows.size()];
    double[] weights = new double[rows.size()];
    for (int seed = 0; seed < trials; seed++) {
      Sample sample = draw(block, LINE, new Sampler(0.05, 0.1, 1e-5, centres, seed));
      for (int drawn = 0; drawn < sample.values().length; drawn++) {
        hits[(int) sample.values()[drawn]]++;
        weights[(int) sample.values()[drawn]] = sample.weights()[drawn];
      }
    }
    for (int row = 0; row < rows.size(); row++) {
      double cost = Math.pow(Math.min(row, Math.abs(row - 100)), 2);
      double chance = Math.min(1, 0.05 + row % 4 * (0.1 + 1e-5 * cost));
      assertEquals(trials * chance, hits[row], 4.5 * Math.sqrt(trials * chance * (1 - chance)));
      assertEquals(row % 4 / chance, weights[row], 1e-12);
    }
  }

  @Test
  void blocksDrawIndependently() {
    List<Row> rows =
        IntStream.range(0, 4000).mapToObj(row -> new Row(new double[] {row}, 1, 1)).toList();
    Sampler half = new Sampler(0.5, 0, 0, new double[1], 1);
    List<Double> first = Naive.key(draw(Calls.pack(0, 1, rows), LINE, half).values());
    double[] second = draw(Calls.pack(1, 1, rows), LINE, half).values();

    assertEquals(1000, Arrays.stream(second).filter(first::contains).count(), 120);
  }

  @Test
  void needsNoCentresWhenCostsDoNotCount() {
    byte[] block = Calls.pack(0, 1, List.of(new Row(new double[] {5}, 1, 1)));
    assertArrayEquals(
        new double[] {5}, draw(block, LINE, new Sampler(1, 0, 0, NO_CENTRES, 1)).values());
  }

  @Test
  void anEmptyBlockGivesNoRows() {
    Sampler all = new Sampler(1, 0, 0, new double[1], 1);
    assertEquals(0, draw(Calls.pack(0, 1, List.of()), LINE, all).values().length);
  }

  private static Sample draw(byte[] block, Space space, Sampler rates) {
    byte[] request = Wire.write(new Requests.Draw(space, rates));
    return Wire.read(new Functions.Pass().call(block, request), Sample.class);
  }
}
