// npm has no ORC reader, and a server that cannot see the client's disk cannot read the file.
// Field numbers are those of the footers in https://orc.apache.org/specification/ORCv1/.
import { damaged } from "../../../common/packing/damaged.js";
import { T, type DataType } from "../../../dataframe/types/index.js";
import { readRange, type SourceFile } from "../../files/source-file.js";
import { checkUnpackedSize } from "../../limits.js";
import type { ReadContext, Table } from "../../table.js";
import { columnarTable, type RowGroup } from "../columnar.js";
import { readColumn, TYPE_KINDS, type OrcType, type Stripe } from "./columns.js";
import { streamUnpacker } from "./compression.js";
import { Message } from "./message.js";

const MARK = "ORC";
const POSTSCRIPT = { footerLength: 1, compression: 2, blockSize: 3, version: 4 };
const FOOTER = { stripes: 3, types: 4, rowCount: 6, encryption: 10 };
const TYPE = { kind: 1, children: 2, fieldNames: 3, precision: 5, scale: 6 };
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

export async function openOrc(file: SourceFile, { warnings }: ReadContext): Promise<Table> {
  const { postscript, start: footerEnd } = await readPostscript(file);
  const unpack = await streamUnpacker(
    postscript.number(POSTSCRIPT.compression),
    postscript.number(POSTSCRIPT.blockSize),
  );
  const readPacked: ReadPacked = async (start, length, enough = Infinity) => {
    const blocks: Uint8Array[] = [];
    let size = 0;
    for (const block of unpack(await readRange(file, start, start + length))) {
      blocks.push(block);
      size += block.length;
      checkUnpackedSize(size, file.size, file.label);
      if (size >= enough) break;
    }
    return Buffer.concat(blocks);
  };

  const footerLength = postscript.number(POSTSCRIPT.footerLength);
  const footer = new Message(await readPacked(footerEnd - footerLength, footerLength));
  const types = readTypes(footer, postscript.numbers(POSTSCRIPT.version));
  // A file may hold plain values in place of rows.
  const { children: columns, fieldNames: names } =
    types[0].kind === "struct" ? types[0] : { children: [0], fieldNames: ["value"] };
  if (footer.messages(FOOTER.encryption).length > 0) {
    warnings.add(`${file.label} has encrypted columns. They were read as their writer masked them`);
  }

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
  const rowCount = groups.reduce((sum, group) => sum + group.rowCount, 0);
  if (rowCount !== footer.number(FOOTER.rowCount)) throw damaged();
  const sparkTypes = columns.map((column) => (column > 0 ? sparkType(types, column) : undefined));
  return columnarTable({ label: file.label, names, types: sparkTypes, groups });
}

async function readPostscript(file: SourceFile): Promise<{ postscript: Message; start: number }> {
  const [length] = await readRange(file, file.size - 1, file.size);
  const start = file.size - 1 - length;
  const bytes = await readRange(file, start, file.size - 1);
  // The first writers put the mark at the start of the file only, and gave no version.
  if (!bytes.includes(MARK) && !(await readRange(file, 0, MARK.length)).includes(MARK)) {
    throw new Error("it is not ORC");
  }
  const postscript = new Message(bytes);
  if (postscript.number(POSTSCRIPT.footerLength) === 0) throw damaged();
  return { postscript, start };
}

function readTypes(footer: Message, [major, minor]: readonly number[]): OrcType[] {
  // The preview of ORC 2 calls itself version 1.9999.
  const isSecondVersion = major >= 2 || (major === 1 && minor === 9999);
  const descriptions = footer.messages(FOOTER.types);
  const hasParent = new Set<number>();
  return descriptions.map((type, column): OrcType => {
    const [children, fieldNames] = [type.numbers(TYPE.children), type.strings(TYPE.fieldNames)];
    for (const child of children) {
      if (child <= column || child >= descriptions.length || hasParent.has(child)) throw damaged();
      hasParent.add(child);
    }
    const kind = TYPE_KINDS.at(type.number(TYPE.kind));
    if (!kind)
      throw new Error(
        "it has a column of a type that is newer than this reader. Save it as Parquet",
      );
    if (kind === "struct" && fieldNames.length !== children.length) throw damaged();
    const isShort = kind === "decimal" && isSecondVersion && type.number(TYPE.precision) <= 18;
    return {
      kind,
      children,
      fieldNames,
      fixedScale: isShort ? type.number(TYPE.scale) : undefined,
    };
  });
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
