import type { Space } from "../../numeric/space.js";

// The kernel's one format: little-endian doubles, with each array led by its length.

export type WireField = number | boolean | ArrayLike<number>;

export function encode(fields: readonly WireField[]): Uint8Array {
  const pieces = fields.flatMap((field) =>
    typeof field === "object" ? [[field.length], field] : [[Number(field)]],
  );
  const bytes = new Uint8Array(8 * pieces.reduce((total, { length }) => total + length, 0));
  const doubles = new Float64Array(bytes.buffer);
  let position = 0;
  for (const piece of pieces) {
    doubles.set(piece, position);
    position += piece.length;
  }
  return bytes;
}

/** The fields that open a request, as `Space.read` expects them. */
export function spaceFields({ scaling, metric }: Space): WireField[] {
  const { fills, offsets, factors, unitLength } = scaling;
  const { numbers, exponent, mismatchCosts, update } = metric;
  const talliesNumbers = update === "minimiser";
  return [fills, offsets, factors, unitLength, numbers, exponent, mismatchCosts, talliesNumbers];
}

export class WireReader {
  private readonly doubles: Float64Array;
  private position = 0;

  constructor(bytes: Uint8Array) {
    // A copy, since the bytes may start at any offset of their buffer.
    this.doubles = new Float64Array(new Uint8Array(bytes).buffer);
  }

  number(): number {
    return this.doubles[this.position++];
  }

  array(): Float64Array {
    const length = this.number();
    this.position += length;
    return this.doubles.subarray(this.position - length, this.position);
  }
}
