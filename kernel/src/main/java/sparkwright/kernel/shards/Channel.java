package sparkwright.kernel.shards;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import sparkwright.kernel.wire.Wire;

/** What one shard receives and sends in one step: from each sender, at most one of each type. */
public final class Channel {
  /** The address of the client. */
  public static final int CLIENT = -1;

  /** {@code peer} is the sender of an incoming message, and the receiver of an outgoing one. */
  public record Message(int peer, byte[] bytes) {}

  final int shard;
  private final List<Message> received;
  private final List<Message> sent = new ArrayList<>();

  public Channel(int shard, List<Message> received) {
    this.shard = shard;
    this.received = received;
  }

  /** By sender, so that the order in which a shuffle delivers them changes nothing. */
  <T extends Record> SortedMap<Integer, T> all(Class<T> type) {
    SortedMap<Integer, T> messages = new TreeMap<>();
    for (Message message : received) {
      if (Wire.holds(message.bytes, type)) {
        messages.put(message.peer, Wire.read(message.bytes, type));
      }
    }
    return messages;
  }

  /** The only message of this type, or null. */
  <T extends Record> T one(Class<T> type) {
    return all(type).values().stream().findFirst().orElse(null);
  }

  void send(int receiver, Record message) {
    sent.add(new Message(receiver, Wire.write(message)));
  }

  void keep(Record message) {
    send(shard, message);
  }

  /** Keeps the messages of this type for the next step, unread. */
  void keepAll(Class<? extends Record> type) {
    for (Message message : received) {
      if (Wire.holds(message.bytes, type)) {
        sent.add(new Message(shard, message.bytes));
      }
    }
  }

  public List<Message> sent() {
    return sent;
  }
}
