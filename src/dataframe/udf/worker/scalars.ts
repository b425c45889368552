import type { Data } from "apache-arrow/data";
import { T } from "../../types/index.js";
import { readStream } from "../../values/arrow/ipc.js";
import { columnReader } from "../../values/decode-rows.js";
import type { Reader } from "../../values/scalar-readers.js";
import { afterEvents, inputStreams } from "./channel.js";
import type { Loaded } from "./load.js";
import { Results, snapshot } from "./results.js";

/** Each batch holds the arguments of all the functions, and is answered with a column for each. */
export async function callForEachRow(functions: readonly Loaded[]): Promise<void> {
  const fields = functions.map(({ name, returns }) => ({ name, type: returns }));
  const results = new Results(T.struct(fields));
  const leastRows = Math.max(...functions.map(({ concurrency }) => concurrency));
  for (const stream of inputStreams()) {
    const [{ length, columns }] = readStream(await afterEvents(stream)).batches;
    const unused = [...columns];
    const callers = functions.map((one) => caller(one, unused.splice(0, one.input.fields.length)));
    for (let start = 0; start < length;) {
      const count = Math.min(Math.max(results.batchRows, leastRows), length - start);
      const values: unknown[][] = [];
      for (const [index, one] of functions.entries()) {
        values.push(await callAll(one, callers[index], start, count));
      }
      results.sendValues(count, values);
      start += count;
    }
  }
}

/** Calls the function on one row of the batch. */
function caller({ run, rest, input }: Loaded, columns: readonly Data[]): Reader {
  const readers = input.fields.map(({ type }, index) => {
    if (!type.nullable && columns[index].nullCount > 0) {
      throw new TypeError(`Argument ${index + 1} is declared with T.notNull, and got a null`);
    }
    return columnReader(columns[index], type);
  });
  const all = [...readers, ...rest.map((values) => () => values)];
  const [first, second] = all;
  // An array of arguments for each row would cost more than a short function does.
  if (all.length === 1) return (row) => run(first(row));
  if (all.length === 2) return (row) => run(first(row), second(row));
  return (row) => run(...all.map((read) => read(row)));
}

async function callAll(
  { concurrency, returns }: Loaded,
  call: Reader,
  start: number,
  count: number,
): Promise<unknown[]> {
  const values = new Array<unknown>(count);
  let next = 0;
  // A function that gives no promise is done within the first lane.
  const lane = async (): Promise<void> => {
    while (next < count) {
      const index = next++;
      const value = call(start + index);
      values[index] = snapshot(isPromise(value) ? await value : value, returns);
    }
  };
  await Promise.all(Array.from({ length: Math.min(concurrency, count) }, lane));
  return values;
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return (
    typeof value === "object" && typeof (value as PromiseLike<unknown> | null)?.then === "function"
  );
}
