package sparkwright.kernel.graphs;

import static sparkwright.kernel.loops.PanelLoops.PANEL;

import java.util.Arrays;
import sparkwright.kernel.blocks.Block;
import sparkwright.kernel.blocks.Space;
import sparkwright.kernel.centroids.Match;
import sparkwright.kernel.centroids.Nearest;
import sparkwright.kernel.centroids.Totals;
import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.PanelLoops;
import sparkwright.kernel.loops.Tile;

/**
 * A spectral model's labelled rows. A row takes the label of the nearest, exactly as the client
 * finds it: floats only rule landmarks out, and doubles decide among the rest.
 *
 * <p>They come ordered by their place along an axis. A landmark is at least as far from a row as
 * their places differ, so a search starts at the row's own place and works outward. It goes
 * by slabs of consecutive landmarks, and within a slab skips panels whose balls are too far off.
 */
public final class Landmarks {
  /** Twice the relative error of rounding to a float. */
  private static final double ROUNDING = 0x1p-23;

  private static final int[] NO_LIMITS = new int[PANEL];

  /** As many landmarks as make one panel of balls. */
  private static final int SLAB = PANEL * PANEL;

  /** {@code landmarks} has the number of each row of the balls. */
  private record Slab(Balls balls, int[] landmarks) {}

  private final Space space;
  private final double[] centres;
  private final double[] axis;
  private final int width;
  private final int[] labels;
  private final PanelLoops loops;
  private final float[] values;
  private final Slab[] slabs;
  private final Tile single;
  private final float[] costs = new float[PANEL];
  private final float[] ballCosts = new float[PANEL];

  /** The place of each slab's first landmark. */
  private final double[] places;

  private long distances;
  private int best;
  private double bestCost;

  /** {@code values} holds the landmarks one after another, and {@code labels} their clusters. */
  public Landmarks(Space space, double[] centres, double[] axis, int[] labels, float[] values) {
    this.space = space;
    this.centres = centres;
    this.axis = axis;
    this.labels = labels;
    width = space.metric().width();
    // As many rows as there are landmarks are likely to follow.
    loops = PanelLoops.forTerms((long) labels.length * values.length);
    this.values = values;
    slabs = new Slab[(labels.length + SLAB - 1) / SLAB];
    places = new double[slabs.length];
    for (int slab = 0; slab < slabs.length; slab++) {
      for (int column = 0; column < width; column++) {
        places[slab] += axis[column] * values[slab * SLAB * width + column];
      }
    }
    single = new Tile(width);
  }

  /** Adds up a block's rows by cluster, with their costs to the clusters' centres. */
  public Totals label(Block block) {
    Totals totals = new Totals(centres.length / width, width, 0);
    distances = 0;
    Nearest assigned = new Nearest(Loops.PLAIN, space.metric());
    block.forEachTile(
        space,
        (tile, first) -> {
          for (int row = 0; row < tile.rows; row++) {
            Match match = label(tile.row(row));
            assigned.set(row, match.cluster(), match.cost());
          }
          totals.add(tile, assigned, space.metric(), centres);
        });
    return totals.countDistances(distances);
  }

  /** A raw row's cluster, and its cost to that cluster's centre. */
  public Match labelRaw(double[] raw) {
    single.rows = 1;
    for (int column = 0; column < width; column++) {
      single.columns[column][0] = raw[column];
      space.fill(single, column);
    }
    space.scale(single);
    return label(single.row(0));
  }

  private Match label(double[] row) {
    int cluster = labels[nearest(row)];
    double cost = 0;
    for (int column = 0; column < width; column++) {
      double gap = row[column] - centres[cluster * width + column];
      cost += gap * gap;
    }
    return new Match(cluster, cost);
  }

  private int nearest(double[] row) {
    float[] rounded = new float[width];
    double squaredNorm = 0;
    double place = 0;
    for (int column = 0; column < width; column++) {
      rounded[column] = (float) row[column];
      squaredNorm += row[column] * row[column];
      place += axis[column] * row[column];
    }
    best = 0;
    bestCost = Double.POSITIVE_INFINITY;
    double slack = ROUNDING * Math.sqrt(squaredNorm);

    // The slabs from `below` up to `above` have been searched. The nearer side grows next.
    int found = Arrays.binarySearch(places, place);
    int above = Math.max(1, found < 0 ? -found - 1 : found);
    int below = above;
    while (below > 0 || above < slabs.length) {
      double gapAbove = above < slabs.length ? places[above] - place : Double.POSITIVE_INFINITY;
      double gapBelow = below == 0 ? Double.POSITIVE_INFINITY : 0;
      if (below > 0 && below < above) {
        gapBelow = place - places[below];
      }
      if (Math.min(gapAbove, gapBelow) > Math.sqrt(bestCost) * (1 + ROUNDING) + slack) {
        break;
      }
      boolean down = above == slabs.length || below > 0 && gapBelow <= gapAbove;
      search(row, rounded, slab(down ? --below : above++), slack);
    }
    return best;
  }

  /** Lays a slab out when it is first searched. */
  private Slab slab(int slab) {
    if (slabs[slab] == null) {
      int first = slab * SLAB;
      int end = Math.min(labels.length, first + SLAB);
      int[] landmarks = Balls.order(Arrays.copyOfRange(values, first * width, end * width), width);
      float[] ordered = new float[landmarks.length * width];
      for (int at = 0; at < landmarks.length; at++) {
        landmarks[at] += first;
        System.arraycopy(values, landmarks[at] * width, ordered, at * width, width);
      }
      slabs[slab] = new Slab(Balls.of(ordered, width, loops), landmarks);
    }
    return slabs[slab];
  }

  /** The ball with the nearest centre goes first, as its rows rule out most of the others. */
  private void search(double[] row, float[] rounded, Slab slab, double slack) {
    loops.rowCosts(rounded, slab.balls.centres()[0], ballCosts);
    distances += PANEL;
    int count = slab.balls.panels().length;
    int nearest = 0;
    for (int ball = 1; ball < count; ball++) {
      nearest = ballCosts[ball] < ballCosts[nearest] ? ball : nearest;
    }
    double reach = Math.sqrt(bestCost) + slack;
    for (int turn = 0; turn < count; turn++) {
      int ball = turn == 0 ? nearest : turn == nearest ? 0 : turn;
      if (slab.balls.isWithin(ball, ballCosts[ball], reach)) {
        scan(row, rounded, slab, ball, slack);
        reach = Math.sqrt(bestCost) + slack;
      }
    }
  }

  private void scan(double[] row, float[] rounded, Slab slab, int ball, double slack) {
    loops.rowCosts(rounded, slab.balls.panels()[ball], costs);
    distances += PANEL;
    int limit = limit(slack);
    for (long hits = loops.within(costs, 0, limit, NO_LIMITS); hits != 0; hits &= hits - 1) {
      int lane = Long.numberOfTrailingZeros(hits);
      int at = ball * PANEL + lane;
      if (at >= slab.landmarks.length || Float.floatToRawIntBits(costs[lane]) > limit) {
        continue;
      }
      int landmark = slab.landmarks[at];
      double cost = cost(row, landmark);
      if (cost < bestCost || cost == bestCost && landmark < best) {
        best = landmark;
        bestCost = cost;
        limit = limit(slack);
      }
    }
  }

  /** The bits of the highest float cost that could hide a true cost as low as the best. */
  private int limit(double slack) {
    double length = Math.sqrt(bestCost) + slack;
    float cost = (float) (length * length * (1 + (width + 2) * ROUNDING));
    return Float.floatToRawIntBits(cost + Float.MIN_NORMAL);
  }

  private double cost(double[] row, int landmark) {
    double cost = 0;
    for (int column = 0; column < width; column++) {
      double gap = row[column] - values[landmark * width + column];
      cost += gap * gap;
    }
    return cost;
  }
}
