// The package has no types. These are the steps of its own `decode`, which takes a file in one go.
declare module "seek-bzip" {
  interface Input {
    readByte(): number;
    read(into: Buffer, offset: number, length: number): number;
  }

  /** Reads the header of a stream when it is made. */
  export default class Bunzip {
    constructor(input: Input, output: { writeByte(byte: number): void });
    readonly reader: { read(bits: number): number };
    readonly streamCRC: number;
    /** False at the end of the stream. */
    _init_block(): boolean;
    _read_bunzip(): void;
  }
}
