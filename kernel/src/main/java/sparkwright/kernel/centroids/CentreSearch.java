package sparkwright.kernel.centroids;

import sparkwright.kernel.loops.Loops;
import sparkwright.kernel.loops.Metric;
import sparkwright.kernel.loops.Processor;
import sparkwright.kernel.loops.RacingPanelLoops;
import sparkwright.kernel.loops.Tile;

/**
 * Finds each row's nearest among all of some centres. Where a {@link Guide} or a {@link Screen}
 * saves time, only its guess is measured in doubles, and every centre only for the rows that it is
 * unsure of. The labels and costs are the same either way.
 */
final class CentreSearch {
  /** With fewer centres, turning the rows into floats costs more than it saves. */
  private static final int LEAST_CENTRES = 20;

  /** With fewer columns, keeping a second best costs more than floats save. */
  private static final int LEAST_COLUMNS = 5;

  private final Loops loops;
  private final Metric metric;
  private final double[] centres;
  private final int count;
  private final Nearest nearest;
  private final int[] guesses = new int[Tile.CAPACITY];
  private final double[] guessCosts = new double[Tile.CAPACITY];

  private Guide guide;
  private Screen screen;
  private CentreTable table;
  private long distances;
  private long guessedRows;
  private long doubts;

  CentreSearch(Loops loops, Metric metric, double[] centres) {
    this.loops = loops;
    this.metric = metric;
    this.centres = centres;
    count = centres.length / metric.width();
    nearest = new Nearest(loops, metric);
    boolean pays = count >= LEAST_CENTRES && metric.width() >= LEAST_COLUMNS && loops.lanes() > 1;
    if (pays && metric.exponent() == 2 && metric.numbers() > 0 && Processor.FUSES) {
      screen = new Screen(new RacingPanelLoops(), metric, centres);
    }
  }

  CentreSearch guidedBy(Guide wanted) {
    guide = wanted.exists() ? wanted : null;
    return this;
  }

  /** The pairs of a row and a centre that were compared, in either precision. */
  long distances() {
    return distances;
  }

  /** The result holds until the next call. */
  Nearest search(Tile tile) {
    if (guide != null) {
      searchGuided(tile);
      return nearest;
    }
    distances += (long) tile.rows * count;
    if (screen != null) {
      searchScreened(tile);
      return nearest;
    }
    nearest.reset();
    for (int centre = 0; centre < count; centre++) {
      nearest.compare(tile, centres, centre);
    }
    return nearest;
  }

  private void searchGuided(Tile tile) {
    guide.guess(tile, guesses);
    measureGuesses(tile);
    distances += tile.rows;
    for (int row = 0; row < tile.rows; row++) {
      if (guessCosts[row] < guide.clearances()[guesses[row]]) {
        nearest.set(row, guesses[row], guessCosts[row]);
      } else {
        measureAllCentres(tile, row);
        distances += count;
      }
    }
    if (doubtsTooOften(tile)) {
      guide = null;
    }
  }

  private void searchScreened(Tile tile) {
    screen.guess(tile, guesses);
    measureGuesses(tile);
    for (int row = 0; row < tile.rows; row++) {
      if (screen.isCertain(row, guesses[row], guessCosts[row])) {
        nearest.set(row, guesses[row], guessCosts[row]);
      } else {
        measureAllCentres(tile, row);
      }
    }
    if (doubtsTooOften(tile)) {
      screen = null;
    }
  }

  /**
   * Whether over a quarter of the guesses were in doubt, so that guessing only costs time. A guide
   * fails among clusters that overlap, and a screen with many ties, or with columns that span more
   * digits than a float has. The count then starts again for the way that takes over.
   */
  private boolean doubtsTooOften(Tile tile) {
    guessedRows += tile.rows;
    if (4 * doubts <= guessedRows) {
      return false;
    }
    guessedRows = 0;
    doubts = 0;
    return true;
  }

  /** Adds terms as {@link Loops#costs} does, so that the bits are the same. */
  private void measureGuesses(Tile tile) {
    double[][] columns = tile.columns;
    int numbers = metric.numbers();
    double exponent = metric.exponent();
    for (int row = 0; row < tile.rows; row++) {
      int start = guesses[row] * columns.length;
      double cost = 0;
      for (int column = 0; column < numbers; column++) {
        double gap = columns[column][row] - centres[start + column];
        cost += exponent == 2 ? gap * gap : power(Math.abs(gap), exponent);
      }
      guessCosts[row] = cost;
    }
    for (int column = numbers; column < columns.length; column++) {
      double[] codes = columns[column];
      double mismatch = metric.mismatchCosts()[column - numbers];
      for (int row = 0; row < tile.rows; row++) {
        // Codes are whole numbers. A branch here would be as hard to predict as the data.
        int gap = (int) (codes[row] - centres[guesses[row] * columns.length + column]);
        guessCosts[row] += mismatch * ((gap | -gap) >>> 31);
      }
    }
  }

  private static double power(double size, double exponent) {
    return exponent == 1 ? size : Math.pow(size, exponent);
  }

  private void measureAllCentres(Tile tile, int row) {
    if (table == null) {
      table = new CentreTable(loops, metric, centres);
    }
    Match match = table.nearest(tile.row(row));
    nearest.set(row, match.cluster(), match.cost());
    doubts++;
  }
}
