package sparkwright.kernel.large;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import sparkwright.kernel.support.Property;

class SearchTest {
  private static final CentreIndex.Skipping EXACT = new CentreIndex.Skipping(0.9, 1);

  /** Points whose columns' spreads fall, on a grid that is coarse enough for ties if asked. */
  private record Cloud(Random random, int width, double fall, double size, double from, int levels) {
    double[] next() {
      double[] point = new double[width];
      Arrays.setAll(point, at -> size * (from + Math.pow(fall, at) * random.nextInt(levels)));
      return point;
    }

    float[] centres(int count) {
      float[] centres = new float[count * width];
      for (int centre = 0; centre < count; centre++) {
        double[] point = next();
        for (int column = 0; column < width; column++) {
          centres[centre * width + column] = (float) point[column];
        }
      }
      return centres;
    }
  }

  private static double[] costsTo(float[] centres, double[] row) {
    double[] costs = new double[centres.length / row.length];
    for (int at = 0; at < centres.length; at++) {
      double gap = row[at % row.length] - centres[at];
      costs[at / row.length] += gap * gap;
    }
    return costs;
  }

  private static double pick(Random random, double... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Property
  void findsWhatMeasuringEveryCentreFinds(Random random) {
    Cloud cloud =
        new Cloud(
            random,
            1 + random.nextInt(90),
            pick(random, 1, 0.9, 0.5),
            pick(random, 1, 1e-20, 1e20),
            pick(random, 0, 1e5),
            (int) pick(random, 2, 1000));
    float[] centres = cloud.centres(1 + random.nextInt(200));
    if (random.nextBoolean()) {
      centres[0] = (float) (cloud.size * 1e9);
    }
    Search search = new Search(new CentreIndex(centres, cloud.width, EXACT));
    for (int turn = 0; turn < 12; turn++) {
      double[][] rows = new double[1 + random.nextInt(search.batch)][];
      Arrays.setAll(rows, row -> cloud.next());
      rows[0][0] *= pick(random, 1, 1e10, 1e60);
      search.run(rows, rows.length);
      for (int row = 0; row < rows.length; row++) {
        double[] costs = costsTo(centres, rows[row]);
        double least = Arrays.stream(costs).min().orElseThrow();
        assertEquals(least, search.costs[row]);
        assertEquals(Arrays.stream(costs).boxed().toList().indexOf(least), search.labels[row]);
      }
    }
  }

  @Test
  void measuresFewCentresWhereTheSpectrumFalls() {
    Cloud cloud = new Cloud(new Random(1), 96, 0.95, 1, 0, 1000);
    CentreIndex index = new CentreIndex(cloud.centres(500), cloud.width, EXACT);
    Search search = new Search(index);
    double[][] rows = new double[search.batch][];
    Arrays.setAll(rows, row -> cloud.next());
    search.run(rows, rows.length);
    assertTrue(index.depth < cloud.width / 3, "heads of " + index.depth);
    assertTrue(search.distances < 0.03 * rows.length * index.count, search.distances + " measured");
  }

  @Property
  void measuresTheGapToTheNearestOtherCentre(Random random) {
    Cloud cloud = new Cloud(random, 1 + random.nextInt(60), 0.9, 1, 0, 5);
    float[] centres = cloud.centres(2 + random.nextInt(100));
    CentreIndex index = new CentreIndex(centres, cloud.width, EXACT);
    int centre = random.nextInt(index.count);
    double[] costs = costsTo(centres, index.centre(centre));
    Arrays.sort(costs);
    assertEquals(costs[1], new Search(index).gapOf(centre));
  }
}
