package sparkwright.kernel.large;

import java.lang.ref.SoftReference;
import java.nio.FloatBuffer;
import sparkwright.kernel.blocks.Space;

/** Scaled centres, one after another, and how rows are to be compared with them. */
public record Centres(Space space, FloatBuffer values, CentreIndex.Skipping skipping) {
  /** The tasks of a pass share one index, which goes when memory is short. */
  private static SoftReference<CentreIndex> latest = new SoftReference<>(null);

  public int width() {
    return space.metric().width();
  }

  public int count() {
    return values.limit() / width();
  }

  public Search newSearch() {
    return new Search(index(this));
  }

  private static synchronized CentreIndex index(Centres centres) {
    CentreIndex index = latest.get();
    if (index == null || !index.isOf(centres.values, centres.width(), centres.skipping)) {
      latest.clear();
      float[] values = new float[centres.values.limit()];
      centres.values.get(0, values);
      index = new CentreIndex(values, centres.width(), centres.skipping);
      latest = new SoftReference<>(index);
    }
    return index;
  }
}
