package sparkwright.kernel.large;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import sparkwright.kernel.wire.Wire;

/**
 * One row of a plan: a message, and a number that says where it is shuffled to. A cached block comes
 * with its checksum as that number.
 */
public record Piece(long key, byte[] data) {
  public static Piece of(long key, Record message) {
    return new Piece(key, Wire.write(message));
  }

  /** Pieces that are made a few at a time, as they are asked for, until the maker gives null. */
  public static Iterator<Piece> inBatches(Supplier<List<Piece>> maker) {
    return new Iterator<>() {
      private Iterator<Piece> ready = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!ready.hasNext()) {
          List<Piece> batch = maker.get();
          if (batch == null) {
            return false;
          }
          ready = batch.iterator();
        }
        return true;
      }

      @Override
      public Piece next() {
        hasNext();
        return ready.next();
      }
    };
  }
}
