// npm has no ORC reader, and a server that cannot see the client's disk cannot read the file.
// Field numbers are those of the footers in https://orc.apache.org/specification/ORCv1/.
import { T, type DataType } from "../../../dataframe/types/index.js";
import { readRange, type SourceFile } from "../../files/source-file.js";
import type { Table } from "../../table.js";
import { columnarTable, type RowGroup } from "../columnar.js";
import { readColumn, TYPE_KINDS, type OrcType, type Stripe } from "./columns.js";
import { unpackStream } from "./compression.js";
import { Message } from "./message.js";

const POSTSCRIPT = { footerLength: 1, compression: 2, blockSize: 3 };
const FOOTER = { stripes: 3, types: 4 };
const TYPE = { kind: 1, children: 2, fieldNames: 3 };
const STRIPE = { offset: 1, indexLength: 2, dataLength: 3, footerLength: 4, rowCount: 5 };
const STRIPE_FOOTER = { streams: 1, encodings: 2 };
const STREAM = { kind: 1, column: 2, length: 3 };
const ENCODING = { kind: 1, dictionarySize: 2 };

const PLAIN_TYPES: Partial<Record<OrcType["kind"], DataType>> = {
  boolean: T.boolean,
  byte: T.byte,
  short: T.short,
  int: T.int,
  long: T.long,
  float: T.float,
  double: T.double,
  string: T.string,
};

type ReadPacked = (start: number, length: number, enough?: number) => Promise<Buffer>;

export async function openOrc(file: SourceFile): Promise<Table> {
  const [postscriptLength] = await readRange(file, file.size - 1, file.size);
  const footerEnd = file.size - 1 - postscriptLength;
  const postscriptBytes = await readRange(file, footerEnd, file.size - 1);
  if (!postscriptBytes.includes("ORC")) throw new Error("it is not ORC, or it is cut short");
  const postscript = new Message(postscriptBytes);
  const readPacked: ReadPacked = async (start, length, enough = Infinity) =>
    unpackStream(
      await readRange(file, start, start + length),
      postscript.number(POSTSCRIPT.compression),
      postscript.number(POSTSCRIPT.blockSize),
      enough,
    );

  const footerLength = postscript.number(POSTSCRIPT.footerLength);
  const footer = new Message(await readPacked(footerEnd - footerLength, footerLength));
  const types = footer.messages(FOOTER.types).map((type, column): OrcType => {
    const children = type.numbers(TYPE.children);
    if (children.some((child) => child <= column)) throw new Error("it is damaged");
    return {
      kind: TYPE_KINDS[type.number(TYPE.kind)],
      children,
      fieldNames: type.strings(TYPE.fieldNames),
    };
  });
  const [{ children: columns, fieldNames: names }] = types;

  const groups = footer.messages(FOOTER.stripes).map((description): RowGroup => {
    let stripe: Stripe | undefined;
    return {
      rowCount: description.number(STRIPE.rowCount),
      async readColumn(position, rowCount) {
        stripe ??= await openStripe(description, types, readPacked);
        return readColumn(stripe, columns[position], rowCount);
      },
    };
  });
  const sparkTypes = columns.map((column) => sparkType(types, column));
  return columnarTable({ label: file.label, names, types: sparkTypes, groups });
}

async function openStripe(
  description: Message,
  types: readonly OrcType[],
  readPacked: ReadPacked,
): Promise<Stripe> {
  let offset = description.number(STRIPE.offset);
  const footerStart =
    offset + description.number(STRIPE.indexLength) + description.number(STRIPE.dataLength);
  const footer = new Message(
    await readPacked(footerStart, description.number(STRIPE.footerLength)),
  );

  const ranges = new Map<string, [start: number, length: number]>();
  for (const stream of footer.messages(STRIPE_FOOTER.streams)) {
    const length = stream.number(STREAM.length);
    ranges.set(`${stream.number(STREAM.column)} ${stream.number(STREAM.kind)}`, [offset, length]);
    offset += length;
  }
  const encodings = footer.messages(STRIPE_FOOTER.encodings);
  return {
    types,
    async stream(column, kind, enough) {
      const range = ranges.get(`${column} ${kind}`);
      return range ? readPacked(...range, enough) : Buffer.alloc(0);
    },
    encoding(column) {
      // The kinds are direct, dictionary, and the second version of each.
      const kind = encodings[column].number(ENCODING.kind);
      const dictionarySize =
        kind % 2 === 1 ? encodings[column].number(ENCODING.dictionarySize) : undefined;
      return { version: kind < 2 ? 1 : 2, dictionarySize };
    },
  };
}

function sparkType(types: readonly OrcType[], column: number): DataType | undefined {
  const { kind, children } = types[column];
  if (kind !== "list") return PLAIN_TYPES[kind];
  const item = sparkType(types, children[0]);
  return item && T.array(item);
}
