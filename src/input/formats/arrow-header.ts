import { MessageHeader } from "apache-arrow";
import { damaged } from "../../common/packing/damaged.js";

/**
 * Throws unless the lists in a message's header fit into it. The library believes their lengths, and
 * would count through two billion fields. Slots are numbered as in Message.fbs and Schema.fbs.
 */
export function checkedHeader(bytes: Buffer): Buffer {
  let itemsLeft = bytes.length / 4;
  const follow = (at: number): number => at + bytes.readInt32LE(at);
  /** Where a table has a slot's value, or 0 if it has none. */
  const slotOf = (table: number, slot: number): number => {
    const [slots, at] = [table - bytes.readInt32LE(table), 4 + 2 * slot];
    const offset = at < bytes.readInt16LE(slots) ? bytes.readInt16LE(slots + at) : 0;
    return offset && table + offset;
  };
  const list = (table: number, slot: number): number[] => {
    const start = slotOf(table, slot) && follow(slotOf(table, slot));
    const length = start && bytes.readUInt32LE(start);
    if ((itemsLeft -= length) < 0) throw damaged();
    return Array.from({ length }, (_, item) => start + 4 + 4 * item);
  };
  /** A schema and a field both list their fields, and then their metadata. */
  const withFields = (table: number, slot: number): void => {
    for (const field of list(table, slot)) withFields(follow(field), 5);
    list(table, slot + 1);
  };
  const message = follow(0);
  const kind = MessageHeader[bytes[slotOf(message, 1)]];
  const header = follow(slotOf(message, 2));
  list(message, 4);
  if (kind === "Schema") withFields(header, 1);
  else {
    const batch = kind === "DictionaryBatch" ? follow(slotOf(header, 1)) : header;
    for (const slot of [1, 2, 4]) list(batch, slot);
  }
  return bytes;
}
