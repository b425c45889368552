import { crc32 } from "node:zlib";
import { joinBytes } from "../../numeric/arrays.js";

// A message is little-endian. It opens with a tag, the CRC of its definition, and its fields follow
// in order. A number or a flag is a double, and an array is its length as a double and then its items.

const ARRAYS = { doubles: Float64Array, floats: Float32Array, ints: Int32Array };

interface Scalars {
  number: number;
  flag: boolean;
}
type Kind = keyof Scalars | keyof typeof ARRAYS;
interface Fields {
  readonly [name: string]: Kind | Fields;
}
type Values<Shape, Arrays> = {
  readonly [Name in keyof Shape]: Shape[Name] extends keyof (Scalars & Arrays)
    ? (Scalars & Arrays)[Shape[Name]]
    : Values<Shape[Name], Arrays>;
};
export type Sent<Shape> = Values<Shape, Record<keyof typeof ARRAYS, ArrayLike<number>>>;
type Received<Shape> = Values<
  Shape,
  { doubles: Float64Array; floats: Float32Array; ints: Int32Array }
>;

/** A request to the kernel or a result from it. The kernel has a record of the same name and fields. */
export class Message<const Shape extends Fields> {
  private readonly definition: string;

  constructor(
    name: string,
    private readonly fields: Shape,
  ) {
    this.definition = name + describe(fields);
  }

  encode(values: Sent<Shape>): Uint8Array {
    const pieces = [Float64Array.of(crc32(this.definition)), ...write(this.fields, values)];
    return new Uint8Array(joinBytes(pieces));
  }

  /** Throws unless the bytes are exactly one message of this definition. */
  decode(bytes: Uint8Array): Received<Shape> {
    const mismatch = (): Error => new Error(`The kernel's result is not a ${this.definition}`);
    let position = 0;
    const take = (length: number): ArrayBuffer => {
      if (!(position + length <= bytes.length)) throw mismatch();
      return joinBytes([bytes.subarray(position, (position += length))]);
    };
    if (read("number", take) !== crc32(this.definition)) throw mismatch();
    const values = read(this.fields, take);
    if (position < bytes.length) throw mismatch();
    return values as Received<Shape>;
  }
}

function describe(shape: Kind | Fields): string {
  if (typeof shape === "string") return shape;
  return `{${Object.entries(shape)
    .map(([name, field]) => `${name}:${describe(field)}`)
    .join()}}`;
}

function write(shape: Kind | Fields, value: unknown): ArrayBufferView[] {
  if (shape === "number" || shape === "flag") return [Float64Array.of(Number(value))];
  if (typeof shape === "string") {
    const items = value as ArrayLike<number>;
    return [Float64Array.of(items.length), new ARRAYS[shape](items)];
  }
  return Object.entries(shape).flatMap(([name, field]) =>
    write(field, Reflect.get(value as object, name)),
  );
}

function read(shape: Kind | Fields, take: (bytes: number) => ArrayBuffer): unknown {
  if (typeof shape === "object") {
    return Object.fromEntries(
      Object.entries(shape).map(([name, field]) => [name, read(field, take)]),
    );
  }
  const [number] = new Float64Array(take(8));
  if (shape === "number") return number;
  if (shape === "flag") return number !== 0;
  return new ARRAYS[shape](take(number * ARRAYS[shape].BYTES_PER_ELEMENT));
}
