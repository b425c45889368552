// An Arrow file or stream is a series of messages, each a header and a body of buffers.
import { MessageHeader } from "apache-arrow/enum";
import { DictionaryBatch as FlatDictionary } from "apache-arrow/fb/dictionary-batch";
import { Endianness } from "apache-arrow/fb/endianness";
import { Message as FlatMessage } from "apache-arrow/fb/message";
import { RecordBatch as FlatBatch } from "apache-arrow/fb/record-batch";
import { Schema as FlatSchema } from "apache-arrow/fb/schema";
import { DictionaryBatch, RecordBatch } from "apache-arrow/ipc/metadata/message";
import { Schema } from "apache-arrow/schema";
import { ByteBuffer } from "flatbuffers";
import { damaged } from "../../../common/packing/damaged.js";
import { causeOf } from "../../../common/wording.js";
import { readRange, type SourceFile } from "../../files/source-file.js";

const FILE_MARK = "ARROW1";
/** Since Arrow 0.15, this comes before the length of each header. */
const CONTINUATION = -1;
/** Decoding a sound header looks at each of its bytes only a few times. */
const READS_PER_BYTE = 20;

export interface Message<Header> {
  readonly header: Header;
  readonly bodyStart: number;
  readonly bodyEnd: number;
}

type AnyHeader = Schema | RecordBatch | DictionaryBatch;

/** Reads the headers only. */
export async function readMessages(file: SourceFile): Promise<Message<AnyHeader>[]> {
  const isMark = async (start: number): Promise<boolean> =>
    (await readRange(file, start, start + FILE_MARK.length)).toString() === FILE_MARK;
  const isFile = await isMark(0);
  if (isFile && !(await isMark(file.size - FILE_MARK.length))) throw damaged();
  const int32At = async (at: number): Promise<number> =>
    (await readRange(file, at, at + 4)).readInt32LE();

  const messages: Message<AnyHeader>[] = [];
  // A file is a stream between a padded mark and a footer, which only repeats what the stream says.
  let at = isFile ? 8 : 0;
  const end = isFile ? file.size - 10 - (await int32At(file.size - 10)) : file.size;
  while (isFile && (await int32At(at)) === 0) at += 4;
  while (at < end) {
    if ((await int32At(at)) === CONTINUATION) at += 4;
    const bodyStart = at + 4 + (await int32At(at));
    if (bodyStart === at + 4) break;
    const flat = FlatMessage.getRootAsMessage(
      new CheckedBuffer(await readRange(file, at + 4, bodyStart)),
    );
    at = bodyStart + Number(flat.bodyLength());
    if (at < bodyStart || at > end) throw damaged();
    messages.push({ header: decodeHeader(flat), bodyStart, bodyEnd: at });
  }
  return messages;
}

function decodeHeader(flat: FlatMessage): AnyHeader {
  switch (flat.headerType()) {
    case MessageHeader.Schema:
      return decodeSchema(flat);
    case MessageHeader.RecordBatch:
      return RecordBatch.decode(flat.header(new FlatBatch()) as FlatBatch, flat.version());
    case MessageHeader.DictionaryBatch:
      return DictionaryBatch.decode(
        flat.header(new FlatDictionary()) as FlatDictionary,
        flat.version(),
      );
    default:
      throw new Error("it holds Arrow messages that are no table");
  }
}

function decodeSchema(flat: FlatMessage): Schema {
  const schema = flat.header(new FlatSchema()) as FlatSchema;
  if (schema.endianness() === Endianness.Big)
    throw new Error("it is big-endian. Save it as Parquet");
  try {
    return Schema.decode(schema, new Map(), flat.version());
  } catch (cause) {
    const type = /^Unrecognized type: "([A-Z]\w+)"/.exec(causeOf(cause))?.[1];
    throw type ? new Error(`it has a column of the type ${type}. Save it as Parquet`) : cause;
  }
}

/** The library believes a header's lengths, and would count through a list of two billion fields. */
class CheckedBuffer extends ByteBuffer {
  #readsLeft = READS_PER_BYTE * this.capacity();

  override readInt32(offset: number): number {
    if (offset < 0 || offset + 4 > this.capacity() || --this.#readsLeft < 0) throw damaged();
    return super.readInt32(offset);
  }
}
