package sparkwright.kernel.loops;

/** Runs each panel loop in whichever form a {@link Race} finds faster. */
public final class RacingPanelLoops implements PanelLoops {
  private final Race<PanelLoops> strips = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<PanelLoops> mismatches = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<PanelLoops> keeping = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<PanelLoops> rows = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<PanelLoops> scans = new Race<>(PLAIN, WIDEST, System::nanoTime);

  @Override
  public void stripCosts(float[] strip, float[] panel, float[] costs) {
    strips.start().stripCosts(strip, panel, costs);
    strips.stop();
  }

  @Override
  public void addMismatches(float[] strip, float[] panel, float[] penalties, float[] costs) {
    mismatches.start().addMismatches(strip, panel, penalties, costs);
    mismatches.stop();
  }

  @Override
  public void keepTwoLeast(float[] costs, int label, Leaders leaders) {
    keeping.start().keepTwoLeast(costs, label, leaders);
    keeping.stop();
  }

  @Override
  public void rowCosts(float[] row, float[] panel, float[] costs) {
    rows.start().rowCosts(row, panel, costs);
    rows.stop();
  }

  @Override
  public long within(float[] costs, int start, int limit, int[] limits) {
    long bits = scans.start().within(costs, start, limit, limits);
    scans.stop();
    return bits;
  }
}
