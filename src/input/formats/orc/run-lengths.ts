import { damaged } from "../../../common/packing/damaged.js";

// The run-length encodings of the ORC specification, https://orc.apache.org/specification/ORCv1/.

/** The longest number is a decimal of 128 bits. */
const MOST_BITS = 140n;

/** Bit widths by their five-bit code. */
const WIDTHS = [
  ...Array.from({ length: 24 }, (_, code) => code + 1),
  26,
  28,
  30,
  32,
  40,
  48,
  56,
  64,
];

export class ByteCursor {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  byte(): number {
    if (this.#at >= this.#bytes.length) throw damaged();
    return this.#bytes[this.#at++];
  }

  varint(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < MOST_BITS; shift += 7n) {
      const byte = this.byte();
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw damaged();
  }

  /** Big-endian numbers of `width` bits, packed end to end and padded to a whole byte. */
  packed(count: number, width: number): bigint[] {
    const values: bigint[] = [];
    let [buffer, bits] = [0n, 0];
    while (values.length < count) {
      for (; bits < width; bits += 8) buffer = (buffer << 8n) | BigInt(this.byte());
      bits -= width;
      values.push(buffer >> BigInt(bits));
      buffer = BigInt.asUintN(bits, buffer);
    }
    return values;
  }
}

export function unzigzag(value: bigint): bigint {
  return (value >> 1n) ^ -(value & 1n);
}

export function readByteRuns(bytes: Buffer, count: number): number[] {
  const cursor = new ByteCursor(bytes);
  const values: number[] = [];
  while (values.length < count) {
    const header = cursor.byte();
    if (header < 128) values.push(...Array<number>(header + 3).fill(cursor.byte()));
    else for (let left = 256 - header; left > 0; left--) values.push(cursor.byte());
  }
  return values.slice(0, count);
}

export function readBits(bytes: Buffer, count: number): boolean[] {
  const packed = readByteRuns(bytes, Math.ceil(count / 8));
  return Array.from({ length: count }, (_, bit) => (packed[bit >> 3] & (0x80 >> (bit & 7))) !== 0);
}

type Decode = (value: bigint) => bigint;

export function readIntegers(
  bytes: Buffer,
  count: number,
  { signed, version }: { signed: boolean; version: 1 | 2 },
): bigint[] {
  const cursor = new ByteCursor(bytes);
  const decode: Decode = signed ? unzigzag : (value) => value;
  const readRun = version === 1 ? readFirstVersionRun : readSecondVersionRun;
  const values: bigint[] = [];
  while (values.length < count) values.push(...readRun(cursor, decode));
  return values.slice(0, count);
}

function readFirstVersionRun(cursor: ByteCursor, decode: Decode): bigint[] {
  const header = cursor.byte();
  if (header >= 128) return Array.from({ length: 256 - header }, () => decode(cursor.varint()));
  const step = BigInt.asIntN(8, BigInt(cursor.byte()));
  const first = decode(cursor.varint());
  return Array.from({ length: header + 3 }, (_, index) => first + BigInt(index) * step);
}

/** The top two bits choose a short repeat, direct values, a patched base or deltas. */
function readSecondVersionRun(cursor: ByteCursor, decode: Decode): bigint[] {
  const header = cursor.byte();
  const scheme = header >> 6;
  if (scheme === 0) {
    const [value] = cursor.packed(1, 8 * (((header >> 3) & 7) + 1));
    return Array<bigint>((header & 7) + 3).fill(decode(value));
  }
  const widthCode = (header >> 1) & 31;
  const length = (((header & 1) << 8) | cursor.byte()) + 1;
  if (scheme === 1) return cursor.packed(length, WIDTHS[widthCode]).map(decode);
  if (scheme === 2) return readPatchedRun(cursor, length, WIDTHS[widthCode]);

  const values = [decode(cursor.varint())];
  const firstStep = unzigzag(cursor.varint());
  const direction = firstStep < 0n ? -1n : 1n;
  const steps =
    widthCode === 0
      ? Array<bigint>(length - 1).fill(firstStep)
      : [
          firstStep,
          ...cursor.packed(length - 2, WIDTHS[widthCode]).map((step) => direction * step),
        ];
  for (const step of steps) values.push(values[values.length - 1] + step);
  return values;
}

/** Offsets from a base. The few large ones keep their high bits in a list of patches. */
function readPatchedRun(cursor: ByteCursor, length: number, width: number): bigint[] {
  const [third, fourth] = [cursor.byte(), cursor.byte()];
  const baseBits = 8 * ((third >> 5) + 1);
  const patchWidth = WIDTHS[third & 31];
  const entryWidth = WIDTHS.find((bits) => bits >= patchWidth + (fourth >> 5) + 1) ?? 64;

  const [signedBase] = cursor.packed(1, baseBits);
  const magnitude = BigInt.asUintN(baseBits - 1, signedBase);
  const base = magnitude === signedBase ? magnitude : -magnitude;
  const offsets = cursor.packed(length, width);
  let position = 0;
  for (const entry of cursor.packed(fourth & 31, entryWidth)) {
    position += Number(entry >> BigInt(patchWidth));
    offsets[position] |= BigInt.asUintN(patchWidth, entry) << BigInt(width);
  }
  return offsets.map((offset) => base + offset);
}
