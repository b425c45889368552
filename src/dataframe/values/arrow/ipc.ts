/*
 * Arrow IPC streams. Arrow's entry point loads all of its builders, vectors and stream adapters,
 * which would delay the start of every program, so only the parts that we use are imported.
 */
import type { Data } from "apache-arrow/data";
import { BufferRegion, FieldNode, Message, RecordBatch } from "apache-arrow/ipc/metadata/message";
import { Schema } from "apache-arrow/schema";
import type { Field } from "apache-arrow/schema";
import type { DataType } from "apache-arrow/type";
import { VectorLoader } from "apache-arrow/visitor/vectorloader";

const ALIGNMENT = 8;

/** Each message starts with this marker and the size of its header. */
const CONTINUATION = -1;
const PREFIX_BYTES = 8;

export type TypedField = Field<DataType>;

export interface Batch {
  length: number;
  columns: readonly Data[];
}

/** A column's buffers, in the order that the Arrow format gives for its type. */
export interface EncodedColumn {
  length: number;
  nullCount: number;
  buffers: ArrayBufferView[];
  children: EncodedColumn[];
}

/** One message of a stream: a schema, or a batch with the buffers that its header describes. */
export interface Part {
  message: Message;
  body: Uint8Array;
  /** The message as it was sent, with its prefix and without its body. */
  head: Uint8Array;
}

export function readParts(bytes: Uint8Array): Part[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const parts: Part[] = [];
  for (let at = 0; at < bytes.length;) {
    const bodyStart = at + PREFIX_BYTES + view.getInt32(at + 4, true);
    if (bodyStart === at + PREFIX_BYTES) break;
    const head = bytes.subarray(at, bodyStart);
    const message = Message.decode(head.subarray(PREFIX_BYTES)) as Message;
    at = bodyStart + message.bodyLength;
    if (at > bytes.length) throw new Error("An Arrow batch from the server is cut short");
    parts.push({ message, head, body: bytes.subarray(bodyStart, at) });
  }
  return parts;
}

/** Reads an uncompressed stream. Columns go by position, since their names may repeat. */
export function readStream(ipc: Uint8Array): { fields: TypedField[]; batches: Batch[] } {
  // Typed arrays can only view aligned memory, and one copy is cheaper than one for each buffer.
  const bytes = ipc.byteOffset % ALIGNMENT === 0 ? ipc : new Uint8Array(ipc);
  let fields: TypedField[] = [];
  const batches: Batch[] = [];
  for (const { message, body } of readParts(bytes)) {
    if (message.isSchema()) fields = message.header().fields as TypedField[];
    if (message.isRecordBatch()) {
      const { length, nodes, buffers } = message.header();
      const loader = new VectorLoader(body, nodes, buffers, new Map());
      batches.push({ length, columns: loader.visitMany(fields) });
    }
  }
  return { fields, batches };
}

/** Writes a stream of one batch. */
export function writeStream(
  fields: TypedField[],
  length: number,
  columns: EncodedColumn[],
): Uint8Array {
  const flat = columns.flatMap(withDescendants);
  const nodes = flat.map((column) => new FieldNode(column.length, column.nullCount));
  const buffers = flat.flatMap((column) => column.buffers);
  return joinStream([
    ...frame(Message.encode(Message.from(new Schema(fields)) as Message)),
    ...writeBatch(length, nodes, buffers),
  ]);
}

/** A batch's message and body, for `joinStream`. */
export function writeBatch(
  length: number,
  nodes: FieldNode[],
  buffers: ArrayBufferView[],
): ArrayBufferView[] {
  let bodyLength = 0;
  const regions = buffers.map(({ byteLength }) => {
    const region = new BufferRegion(bodyLength, byteLength);
    bodyLength += aligned(byteLength);
    return region;
  });
  const header = new RecordBatch(length, nodes, regions, null);
  return [...frame(Message.encode(Message.from(header, bodyLength) as Message)), ...buffers];
}

export function joinStream(parts: ArrayBufferView[]): Uint8Array {
  return concatAligned([...parts, ...frame(new Uint8Array())]);
}

function withDescendants(column: EncodedColumn): EncodedColumn[] {
  return [column, ...column.children.flatMap(withDescendants)];
}

function frame(header: Uint8Array): ArrayBufferView[] {
  return [Int32Array.of(CONTINUATION, aligned(header.length)), header];
}

function concatAligned(parts: ArrayBufferView[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + aligned(part.byteLength), 0));
  let at = 0;
  for (const part of parts) {
    whole.set(new Uint8Array(part.buffer, part.byteOffset, part.byteLength), at);
    at += aligned(part.byteLength);
  }
  return whole;
}

function aligned(byteLength: number): number {
  return Math.ceil(byteLength / ALIGNMENT) * ALIGNMENT;
}
