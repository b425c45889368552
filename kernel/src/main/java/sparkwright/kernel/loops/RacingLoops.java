package sparkwright.kernel.loops;

/** Runs each loop in whichever form a {@link Race} finds faster. */
public final class RacingLoops implements Loops {
  private final Race<Loops> measuring = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<Loops> keeping = new Race<>(PLAIN, WIDEST, System::nanoTime);

  @Override
  public int lanes() {
    return WIDEST.lanes();
  }

  @Override
  public void costs(Tile tile, Metric metric, double[] points, int start, double[] costs) {
    measuring.start().costs(tile, metric, points, start, costs);
    measuring.stop();
  }

  @Override
  public void keepLower(int rows, double[] costs, double label, double[] best, double[] labels) {
    keeping.start().keepLower(rows, costs, label, best, labels);
    keeping.stop();
  }
}
