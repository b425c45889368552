package sparkwright.kernel.udf;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * The models that a labelling UDF has read, by their bytes, as reading one costs far more than
 * labelling a row. Spark gives all calls of a UDF in a query one instance, so a query with several
 * models asks for each in turn. Its caller holds a lock.
 */
@SuppressWarnings("serial")
final class ReadModels<M> implements Serializable {
  private static final byte[] NOTHING = {};
  // The driver's instance lasts as long as its session, so the oldest models are dropped.
  private static final int MOST_MODELS = 16;
  private static final long MOST_BYTES = 1 << 26;

  private final class Entry {
    byte[] request;
    byte[] data;
    M model;
  }

  private transient List<Entry> entries;

  M get(byte[] request, Supplier<M> read) {
    return get(request, NOTHING, read);
  }

  M get(byte[] request, byte[] data, Supplier<M> read) {
    if (entries == null) {
      entries = new ArrayList<>();
    }
    Entry entry = find(request, data);
    if (entry == null) {
      makeRoom();
      entry = new Entry();
      entry.model = read.get();
      entries.add(entry);
    }
    // The next row brings these very arrays, which are equal without a look at their bytes.
    entry.request = request;
    entry.data = data;
    return entry.model;
  }

  private Entry find(byte[] request, byte[] data) {
    for (Entry entry : entries) {
      if (Arrays.equals(request, entry.request) && Arrays.equals(data, entry.data)) {
        return entry;
      }
    }
    return null;
  }

  /** The latest model always stays, so that any two can be compared. */
  private void makeRoom() {
    while (entries.size() > 1 && (entries.size() >= MOST_MODELS || bytes() > MOST_BYTES)) {
      entries.remove(0);
    }
  }

  private long bytes() {
    return entries.stream().mapToLong(it -> (long) it.request.length + it.data.length).sum();
  }
}
