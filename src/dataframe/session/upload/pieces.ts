import type { Row, StructType } from "../../types/index.js";
import { decodeRows, encodeRows } from "../../values/index.js";

const PIECE_BYTES = 2 << 20;
const PIECE_ROWS = 10_000;
/** Each piece repeats the schema, so that of a wide table gets room of its own. */
const SCHEMA_BYTES_PER_COLUMN = 400;
/** A piece is a node of a plan, so those of less than this are joined. */
const LEAST_JOINED_BYTES = 128 << 10;

/** The driver keeps each row as two objects, with a word for each column beside its values. */
const HEAP_BYTES = { perRow: 64, perColumn: 8 };

/** Some rows on their way to the server. */
export interface Piece {
  /** A whole Arrow IPC stream. */
  readonly arrow: Uint8Array;
  /** A generous estimate of the room that the rows take in the driver, or in a task. */
  readonly heapBytes: number;
}

/** Cuts rows into pieces of a bounded size. Only a single row can make a piece larger. */
export class PieceEncoder {
  readonly #mostBytes: number;
  #rowsPerPiece = PIECE_ROWS;
  #rowsDone = 0;

  constructor(private readonly schema: StructType) {
    this.#mostBytes = PIECE_BYTES + SCHEMA_BYTES_PER_COLUMN * schema.fields.length;
  }

  /** At least one piece, since even with no rows it carries the schema. */
  *encode(rows: readonly unknown[]): Generator<Piece, void> {
    const rowHeapBytes = HEAP_BYTES.perRow + HEAP_BYTES.perColumn * this.schema.fields.length;
    const mostRows = Math.min(PIECE_ROWS, Math.ceil(this.#mostBytes / rowHeapBytes));
    let start = 0;
    do {
      let slice = rows.slice(start, start + Math.min(this.#rowsPerPiece, mostRows));
      let arrow = encodeRows(slice, this.schema, this.#rowsDone);
      while (arrow.length > this.#mostBytes && slice.length > 1) {
        this.#rowsPerPiece = Math.ceil((slice.length * this.#mostBytes) / arrow.length / 2);
        slice = slice.slice(0, this.#rowsPerPiece);
        arrow = encodeRows(slice, this.schema, this.#rowsDone);
      }
      // A few wide rows must not leave all the narrow ones after them in tiny pieces.
      if (arrow.length < this.#mostBytes / 4) {
        this.#rowsPerPiece = Math.min(2 * this.#rowsPerPiece, PIECE_ROWS);
      }
      start += slice.length;
      this.#rowsDone += slice.length;
      yield { arrow, heapBytes: arrow.length + slice.length * rowHeapBytes };
    } while (start < rows.length);
  }
}

/** Joins runs of tiny pieces, which come of tiny batches, and keeps the order of the rows. */
export async function* withTinyJoined(
  pieces: AsyncIterable<Piece>,
  schema: StructType,
): AsyncGenerator<Piece, void> {
  let tiny: Piece[] = [];
  let tinyBytes = 0;
  const join = (): Iterable<Piece> => {
    const run = tiny;
    [tiny, tinyBytes] = [[], 0];
    if (run.length <= 1) return run;
    const rows: Row[] = [];
    for (const { arrow } of run) decodeRows(arrow, schema, rows);
    return new PieceEncoder(schema).encode(rows);
  };
  for await (const piece of pieces) {
    if (piece.heapBytes >= LEAST_JOINED_BYTES) {
      yield* [...join(), piece];
      continue;
    }
    tiny.push(piece);
    tinyBytes += piece.heapBytes;
    if (tinyBytes >= PIECE_BYTES) yield* join();
  }
  yield* join();
}

export function heapBytesOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { heapBytes }) => sum + heapBytes, 0);
}
