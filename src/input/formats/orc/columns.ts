import { damaged } from "../../../common/packing/damaged.js";
import { counted } from "../../../common/wording.js";
import { LIMITS } from "../../limits.js";
import type { RawCell } from "../../table.js";
import { dayText, timeText } from "../columnar.js";
import { ByteCursor, readBits, readByteRuns, readIntegers, unzigzag } from "./run-lengths.js";

/** In the order of ORC's numbers for them. */
export const TYPE_KINDS = [
  ...[
    "boolean",
    "byte",
    "short",
    "int",
    "long",
    "float",
    "double",
    "string",
    "binary",
    "timestamp",
  ],
  ...["list", "map", "struct", "union", "decimal", "date", "string", "string", "timestamp"],
  // Geometry and geography.
  ...["binary", "binary"],
] as const;

const STREAM = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 } as const;
const [MOST_BYTES_PER_NUMBER, LONGEST_RUN] = [20, 512];
const TIMESTAMP_EPOCH_MS = Date.UTC(2015, 0, 1);

/** A node of the file's type tree. Its position in the list of types is its column number. */
export interface OrcType {
  readonly kind: (typeof TYPE_KINDS)[number];
  readonly children: readonly number[];
  readonly fieldNames: readonly string[];
  /** Set for a decimal in the second encoding: runs of whole numbers that all have this scale. */
  readonly fixedScale?: number;
}

export interface Stripe {
  readonly types: readonly OrcType[];
  /** Unpacked until there are `enough` bytes, and empty if the stripe has no such stream. */
  stream(column: number, kind: number, enough?: number): Promise<Buffer>;
  encoding(column: number): { version: 1 | 2; dictionarySize: number | undefined };
}

/** The first cells of a column in a stripe. Only those that are present are stored. */
export async function readColumn(
  stripe: Stripe,
  column: number,
  count: number,
): Promise<RawCell[]> {
  if (count > LIMITS.stripeValues) {
    throw new Error(
      `a column has more than the limit of ${counted(LIMITS.stripeValues, "value")} in one stripe. Save it with smaller stripes`,
    );
  }
  const presence = await stripe.stream(column, STREAM.present);
  if (presence.length === 0) return readValues(stripe, column, count);
  const present = readBits(presence, count);
  const values = await readValues(stripe, column, present.filter(Boolean).length);
  let next = 0;
  return present.map((isPresent) => (isPresent ? values[next++] : null));
}

async function readValues(stripe: Stripe, column: number, count: number): Promise<RawCell[]> {
  const { kind, children, fieldNames, fixedScale } = stripe.types[column];
  const { version, dictionarySize } = stripe.encoding(column);
  const isText = kind === "string" || kind === "binary";
  const enough = isText ? Infinity : MOST_BYTES_PER_NUMBER * (count + LONGEST_RUN);
  const data = await stripe.stream(column, STREAM.data, enough);
  const signedData = (): bigint[] => readIntegers(data, count, { signed: true, version });
  const numbersIn = async (stream: number, length = count, signed = false): Promise<number[]> =>
    readIntegers(await stripe.stream(column, stream), length, { signed, version }).map(Number);
  const readChildren = (length: number): Promise<RawCell[][]> =>
    Promise.all(children.map((child) => readColumn(stripe, child, length)));

  switch (kind) {
    case "boolean":
      return readBits(data, count);
    case "byte":
      return readByteRuns(data, count).map((byte) => (byte << 24) >> 24);
    case "short":
    case "int":
    case "long":
      return signedData();
    case "float":
      if (data.length < 4 * count) throw damaged();
      return Array.from({ length: count }, (_, index) => data.readFloatLE(4 * index));
    case "double":
      if (data.length < 8 * count) throw damaged();
      return Array.from({ length: count }, (_, index) => data.readDoubleLE(8 * index));
    case "decimal": {
      if (fixedScale !== undefined) {
        const unscaled = readIntegers(data, count, { signed: true, version: 2 });
        return unscaled.map((digits) => Number(`${digits}e${-fixedScale}`));
      }
      const digits = new ByteCursor(data);
      const scales = await numbersIn(STREAM.secondary, count, true);
      return scales.map((scale) => Number(`${unzigzag(digits.varint())}e${-scale}`));
    }
    case "date":
      return signedData().map((days) => dayText(Number(days)));
    case "timestamp": {
      const fractions = await numbersIn(STREAM.secondary);
      return signedData().map((seconds, index) => timestampText(Number(seconds), fractions[index]));
    }
    case "binary":
      return cut(await numbersIn(STREAM.length), (start, end) => data.subarray(start, end));
    case "string": {
      const text =
        dictionarySize === undefined ? data : await stripe.stream(column, STREAM.dictionary);
      const lengths = await numbersIn(STREAM.length, dictionarySize);
      const strings = cut(lengths, (start, end) => text.toString("utf8", start, end));
      if (dictionarySize === undefined) return strings;
      return readIntegers(data, count, { signed: false, version }).map(
        (index) => strings[Number(index)],
      );
    }
    case "list":
    case "map": {
      const lengths = await numbersIn(STREAM.length);
      const [items, values] = await readChildren(lengths.reduce((sum, length) => sum + length, 0));
      const entries = kind === "list" ? items : items.map((key, index) => [key, values[index]]);
      return cut(lengths, (start, end) => entries.slice(start, end));
    }
    case "struct": {
      const fields = await readChildren(count);
      return Array.from({ length: count }, (_, row) =>
        Object.fromEntries(fieldNames.map((name, field) => [name, fields[field][row]])),
      );
    }
    case "union": {
      const tags = readByteRuns(data, count);
      const variants = await Promise.all(
        children.map(async (child, tag) =>
          (await readColumn(stripe, child, tags.filter((each) => each === tag).length)).values(),
        ),
      );
      return tags.map((tag) => variants[tag].next().value);
    }
  }
}

function cut<Piece>(
  lengths: readonly number[],
  slice: (start: number, end: number) => Piece,
): Piece[] {
  let end = 0;
  return lengths.map((length) => slice(end, (end += length)));
}

/** The low three bits of the fraction say how many zeros were cut from its nanoseconds. */
function timestampText(seconds: number, fraction: number): string {
  const zeros = fraction % 8;
  const millis = Math.floor(
    (Math.floor(fraction / 8) * (zeros === 0 ? 1 : 10 ** (zeros + 1))) / 1e6,
  );
  const whole = TIMESTAMP_EPOCH_MS + seconds * 1000;
  // Writers round the seconds towards zero, which is upwards before 1970.
  return timeText(whole + millis - (whole < 0 && millis > 0 ? 1000 : 0));
}
