package sparkwright.kernel;

/** Runs each neighbour loop in whichever form a {@link Race} finds faster. */
final class RacingPanelLoops implements PanelLoops {
  private final Race<PanelLoops> strips = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<PanelLoops> rows = new Race<>(PLAIN, WIDEST, System::nanoTime);
  private final Race<PanelLoops> scans = new Race<>(PLAIN, WIDEST, System::nanoTime);

  @Override
  public void stripCosts(float[] strip, float[] panel, float[] costs) {
    strips.start().stripCosts(strip, panel, costs);
    strips.finish();
  }

  @Override
  public void rowCosts(float[] row, float[] panel, float[] costs) {
    rows.start().rowCosts(row, panel, costs);
    rows.finish();
  }

  @Override
  public long within(float[] costs, int start, int limit, int[] limits) {
    long bits = scans.start().within(costs, start, limit, limits);
    scans.finish();
    return bits;
  }
}
