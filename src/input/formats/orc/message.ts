import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { damaged } from "../../../common/packing/damaged.js";

/** A protobuf message read by field number, which is all that ORC's few footers need. */
export class Message {
  readonly #fields = new Map<number, (number | Uint8Array)[]>();

  constructor(bytes: Uint8Array) {
    try {
      this.#read(new BinaryReader(bytes));
    } catch {
      throw damaged();
    }
  }

  #read(reader: BinaryReader): void {
    while (reader.pos < reader.len) {
      const [field, wireType] = reader.tag();
      const values = this.#fields.get(field) ?? [];
      this.#fields.set(field, values);
      if (wireType === WireType.Varint) values.push(Number(reader.uint64()));
      else if (wireType === WireType.LengthDelimited) values.push(reader.bytes());
      else reader.skip(wireType);
    }
  }

  number(field: number): number {
    return this.numbers(field).at(0) ?? 0;
  }

  /** Packed or not. */
  numbers(field: number): number[] {
    return (this.#fields.get(field) ?? []).flatMap((value) => {
      if (typeof value === "number") return value;
      const reader = new BinaryReader(value);
      const unpacked: number[] = [];
      while (reader.pos < reader.len) unpacked.push(reader.uint32());
      return unpacked;
    });
  }

  strings(field: number): string[] {
    return this.#bytes(field).map((bytes) => Buffer.from(bytes).toString());
  }

  messages(field: number): Message[] {
    return this.#bytes(field).map((bytes) => new Message(bytes));
  }

  #bytes(field: number): Uint8Array[] {
    return (this.#fields.get(field) ?? []).filter((value) => typeof value !== "number");
  }
}
