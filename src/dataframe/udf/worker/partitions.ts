import { isTypedArray } from "node:util/types";
import type { RecordBatch, Vector } from "apache-arrow";
import type { Data } from "apache-arrow/data";
import { T, type Field, type Row, type StructType } from "../../types/index.js";
import type { EncodedColumn } from "../../values/arrow/ipc.js";
import { toArrowTable } from "../../values/arrow/table.js";
import { fromArrowType } from "../../values/arrow/types.js";
import { columnReader, decodeRows } from "../../values/decode-rows.js";
import { isRecord, show } from "../../values/value-error.js";
import { afterEvents, inputStreams } from "./channel.js";
import type { Loaded } from "./load.js";
import { fieldOf, misfit, Results, snapshot } from "./results.js";

/** The typed arrays that are already a column of a type, as Arrow lays it out. */
const LAYOUTS: Partial<Record<string, string>> = {
  byte: "Int8Array",
  short: "Int16Array",
  int: "Int32Array",
  long: "BigInt64Array",
  float: "Float32Array",
  double: "Float64Array",
};

export async function mapRows({ run, rest, input, returns }: Loaded): Promise<void> {
  const output = new RowOutput(returns as StructType);
  await output.addAll(run(asAsync(inputRows(input)), ...rest));
  output.flush();
}

/** Each input row has a `row`, and the first of each group has a `key` too. */
export async function mapGroups({ run, rest, input, returns }: Loaded): Promise<void> {
  const output = new RowOutput(returns as StructType);
  const rows = inputRows(input);
  let ahead = rows.next().value;
  function* group(first: Row): Generator {
    while (ahead && (ahead === first || ahead.key === null)) {
      const { row } = ahead;
      ahead = rows.next().value;
      yield row;
    }
  }
  while (ahead) {
    const members = group(ahead);
    await output.addAll(run(ahead.key, asAsync(members), ...rest));
    while (!members.next().done);
  }
  output.flush();
}

export async function mapBatches({ run, rest, input, returns }: Loaded): Promise<void> {
  const schema = returns as StructType;
  const results = new Results(schema);
  async function* batches(): AsyncGenerator<RecordBatch> {
    for (const stream of inputStreams())
      yield* (await toArrowTable([await afterEvents(stream)], input.fields)).batches;
  }
  for await (const batch of await iterable(run(batches(), ...rest))) {
    const given = schema.fields.map((field) => columnOf(batch, field));
    const { length } = given[0];
    if (given.some((column) => column.length !== length)) {
      throw misfit(
        `The columns of a batch differ in length: ${given.map((one) => one.length).join(", ")}`,
      );
    }
    const columns = given.map(
      (column, index) =>
        asItIs(column, schema.fields[index]) ?? results.encode(valuesOf(column), index),
    );
    results.send(length, columns);
  }
}

class RowOutput {
  readonly #results: Results;
  readonly #fields: readonly Field[];
  #columns: unknown[][];
  #length = 0;

  constructor(schema: StructType) {
    this.#results = new Results(schema);
    this.#fields = schema.fields;
    this.#columns = schema.fields.map(() => []);
  }

  async addAll(rows: unknown): Promise<void> {
    for await (const row of await iterable(rows)) {
      if (!isRecord(row)) throw misfit(`A row must be an object, got ${show(row)}`);
      this.#fields.forEach(({ name, type }, index) => {
        this.#columns[index].push(snapshot(fieldOf(row, name), type));
      });
      if (++this.#length >= this.#results.batchRows) this.flush();
    }
  }

  flush(): void {
    this.#results.sendValues(this.#length, this.#columns);
    this.#columns = this.#fields.map(() => []);
    this.#length = 0;
  }
}

function* inputRows(schema: StructType): Generator<Row, undefined> {
  for (const stream of inputStreams()) yield* decodeRows(stream, schema);
}

/** Leaving a loop over it leaves the source open, so that the rest can be read or skipped. */
function asAsync<V>(source: Iterator<V>): AsyncIterableIterator<V> {
  return {
    next: () => afterEvents(source.next()),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

async function iterable(given: unknown): Promise<AsyncIterable<unknown>> {
  const items = await given;
  const isIterable =
    typeof items === "object" &&
    items &&
    (Symbol.asyncIterator in items || Symbol.iterator in items);
  if (isIterable) return items as AsyncIterable<unknown>;
  throw misfit(`It must yield its results, or return an array of them, got ${show(items)}`);
}

type GivenColumn = Vector | ArrayLike<unknown>;

/** A module may have its own copy of Arrow, so nothing here goes by class. */
function columnOf(batch: unknown, { name }: Field): GivenColumn {
  const given = Object(batch) as Partial<RecordBatch> & Record<string, unknown>;
  const column: unknown = typeof given.getChild === "function" ? given.getChild(name) : given[name];
  if (Array.isArray(column) || isTypedArray(column) || isVector(column)) return column;
  throw misfit(`Column ${JSON.stringify(name)} must be an array or a vector, got ${show(column)}`);
}

function isVector(column: unknown): column is Vector {
  return Array.isArray((column as Partial<Vector> | null | undefined)?.data);
}

function asItIs(column: GivenColumn, { type }: Field): EncodedColumn | undefined {
  const isPlain =
    isVector(column) &&
    column.nullCount === 0 &&
    column.data.length === 1 &&
    fromArrowType(column.type as Parameters<typeof fromArrowType>[0]).kind === type.kind;
  const values: unknown = isPlain ? column.data[0].values : column;
  if (!isTypedArray(values) || values[Symbol.toStringTag] !== LAYOUTS[type.kind]) return undefined;
  // The values of a dictionary are its indexes.
  if (isPlain && column.data[0].dictionary) return undefined;
  const { length } = column;
  return {
    length,
    nullCount: 0,
    buffers: [new Uint8Array(), values.subarray(0, length)],
    children: [],
  };
}

function valuesOf(column: GivenColumn): unknown[] {
  if (!isVector(column)) return Array.from(column, (value) => snapshot(value));
  return (column.data as readonly Data[]).flatMap((chunk) => {
    const read = columnReader(chunk, T.unknown);
    return Array.from({ length: chunk.length }, (_, index) => read(index));
  });
}
