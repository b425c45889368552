package sparkwright.kernel.shards;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import sparkwright.kernel.wire.Wire;

/** One shard's letters in one step. A sender writes to it at most one letter of each type. */
public final class Mail {
  /** The address of the client. */
  public static final int CLIENT = -1;

  /** {@code party} is the sender of a letter that came, and the receiver of one that goes. */
  public record Letter(int party, byte[] bytes) {}

  final int shard;
  private final List<Letter> received;
  private final List<Letter> sent = new ArrayList<>();

  public Mail(int shard, List<Letter> received) {
    this.shard = shard;
    this.received = received;
  }

  /** By sender, so that the order in which a shuffle delivers them changes nothing. */
  <T extends Record> SortedMap<Integer, T> all(Class<T> type) {
    SortedMap<Integer, T> letters = new TreeMap<>();
    for (Letter letter : received) {
      if (Wire.holds(letter.bytes, type)) {
        letters.put(letter.party, Wire.read(letter.bytes, type));
      }
    }
    return letters;
  }

  /** The only letter of this type, or null. */
  <T extends Record> T one(Class<T> type) {
    return all(type).values().stream().findFirst().orElse(null);
  }

  void send(int receiver, Record message) {
    sent.add(new Letter(receiver, Wire.write(message)));
  }

  void keep(Record message) {
    send(shard, message);
  }

  /** Keeps the letters of this type for the next step, unread. */
  void keepAll(Class<? extends Record> type) {
    for (Letter letter : received) {
      if (Wire.holds(letter.bytes, type)) {
        sent.add(new Letter(shard, letter.bytes));
      }
    }
  }

  public List<Letter> sent() {
    return sent;
  }
}
