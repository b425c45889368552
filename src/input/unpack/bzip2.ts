import Bunzip from "seek-bzip";
import { damaged } from "../../common/packing/damaged.js";
import { unpackWith, type SourceFile } from "../files/source-file.js";

const CHUNK_BYTES = 2 ** 20;

export function unpackBzip2(file: SourceFile): Iterable<Uint8Array> {
  return unpackWith(decodeBlocks, file);
}

/** Unpacks a block at a time, which is 45 MB at most. Parallel packers write several streams. */
function* decodeBlocks(packed: Iterable<Buffer>): Generator<Buffer> {
  const [input, output] = [new ByteSource(packed[Symbol.iterator]()), new ByteSink()];
  while (input.hasMore()) {
    const stream = new Bunzip(input, output);
    while (stream._init_block()) {
      stream._read_bunzip();
      yield* output.take();
    }
    if (stream.reader.read(32) >>> 0 !== stream.streamCRC) throw damaged();
  }
}

class ByteSource {
  readonly #chunks: Iterator<Buffer>;
  #chunk: Buffer = Buffer.alloc(0);
  #at = 0;

  constructor(chunks: Iterator<Buffer>) {
    this.#chunks = chunks;
  }

  hasMore(): boolean {
    if (this.#at < this.#chunk.length) return true;
    const next = this.#chunks.next();
    if (!next.done) [this.#chunk, this.#at] = [next.value, 0];
    return !next.done;
  }

  readByte(): number {
    if (!this.hasMore()) throw damaged();
    return this.#chunk[this.#at++];
  }

  read(into: Buffer, offset: number, length: number): number {
    for (let at = 0; at < length; at++) into[offset + at] = this.readByte();
    return length;
  }
}

class ByteSink {
  readonly #full: Buffer[] = [];
  #chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  #size = 0;

  writeByte(byte: number): void {
    if (this.#size === CHUNK_BYTES) this.#finishChunk();
    this.#chunk[this.#size++] = byte;
  }

  take(): Buffer[] {
    this.#finishChunk();
    return this.#full.splice(0);
  }

  #finishChunk(): void {
    this.#full.push(this.#chunk.subarray(0, this.#size));
    [this.#chunk, this.#size] = [Buffer.allocUnsafe(CHUNK_BYTES), 0];
  }
}
