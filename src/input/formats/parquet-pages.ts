import { damaged } from "../../common/packing/damaged.js";

/** A Thrift struct by field number. Only whole numbers and inner structs are kept. */
type Struct = (number | Struct | undefined)[];

/**
 * Throws unless the page headers of a column chunk are sound. The library believes them: a false
 * count takes all memory, and a lost length never ends. Field numbers are parquet.thrift's.
 */
export function checkPages(chunk: Buffer, valueCount: number): void {
  let at = 0;
  const varint = (): number => {
    const byte = chunk.readUInt8(at++);
    return byte < 0x80 ? byte : byte - 0x80 + 0x80 * varint();
  };
  const zigzag = (stored: number): number => (stored % 2 === 0 ? stored / 2 : -1);
  const struct = (): Struct => {
    const fields: Struct = [];
    for (let id = 0, head; (head = chunk.readUInt8(at++)) !== 0;) {
      id = head >> 4 ? id + (head >> 4) : zigzag(varint());
      const type = head & 0xf;
      if (type === 12) fields[id] = struct();
      else if (type >= 4 && type <= 6) fields[id] = zigzag(varint());
      else if (type === 8) at = varint() + at;
      else if (type > 2) throw damaged();
    }
    return fields;
  };
  const upTo = (most: number, count: Struct[number]): number => {
    if (typeof count !== "number" || count < 0 || count > most) throw damaged();
    return count;
  };
  for (let left = valueCount; left > 0;) {
    const [, kind, size, packedSize, , first, , dictionary, second] = struct();
    const [, values, nulls, , , ...lengths] = [first, 0, dictionary, second][
      upTo(3, kind)
    ] as Struct;
    const bytes = upTo(2 ** 31, size);
    at += upTo(chunk.length - at, packedSize);
    if (kind === 2) upTo(8 * bytes, values);
    else left -= upTo(left, values);
    if (kind === 3)
      for (const count of [nulls, lengths[0], lengths[1]]) upTo(valueCount + bytes, count);
  }
}
