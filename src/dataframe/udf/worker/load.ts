import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { DefaultDeserializer } from "node:v8";
import { Timestamp } from "../../values/timestamp.js";
import type { Call, SentValues } from "../task.js";

/** A stream may send new values with every batch, so a worker keeps only the latest few. */
const KEPT_VALUES = 4;

export interface Loaded extends Call {
  readonly run: (...args: unknown[]) => unknown;
  /** What follows the function's own arguments: its values, if it has any. */
  readonly rest: readonly unknown[];
}

const values = new Map<string, unknown>();

export async function load(calls: readonly Call[]): Promise<Loaded[]> {
  const loaded: Loaded[] = [];
  for (const call of calls) {
    const exports = (await import(pathToFileURL(call.file).href)) as Record<string, unknown>;
    // The exports of a CommonJS module are all in its default one.
    const run =
      exports[call.exportName] ??
      (Reflect.get(Object(exports.default), call.exportName) as unknown);
    if (typeof run !== "function") {
      throw new Error(`Its module exports no function named ${call.exportName}`);
    }
    const rest = call.valuesFile === undefined ? [] : [await valuesOf(call, call.valuesFile)];
    loaded.push({ ...call, run: run as Loaded["run"], rest });
  }
  const kept = Math.max(KEPT_VALUES, calls.length);
  for (const oldest of values.keys()) if (values.size > kept) values.delete(oldest);
  return loaded;
}

/** Equal values of two functions are one file, but each function may change its own copy. */
async function valuesOf({ file, exportName, scorerFile }: Call, sent: string): Promise<unknown> {
  const key = [file, exportName, sent].join(" ");
  const found = values.has(key) ? values.get(key) : await readValues(sent, scorerFile);
  values.delete(key);
  values.set(key, found);
  return found;
}

/** Node's own reader would make every typed array a view of the whole file. */
class ValuesReader extends DefaultDeserializer {
  _readHostObject(): unknown {
    const read = Reflect.get(DefaultDeserializer.prototype, "_readHostObject") as () => unknown;
    const view = read.call(this);
    if (view instanceof DataView) {
      return new DataView(view.buffer.slice(view.byteOffset, view.byteOffset + view.byteLength));
    }
    // A Buffer's own `slice` does not copy.
    return Uint8Array.prototype.slice.call(view);
  }
}

async function readValues(file: string, scorerFile?: string): Promise<unknown> {
  const reader = new ValuesReader(readFileSync(file));
  reader.readHeader();
  const sent = reader.readValue() as SentValues;
  const whole = new Map<unknown, unknown>();
  for (const [date, micros] of sent.timestamps) whole.set(date, new Timestamp(micros));
  if (scorerFile !== undefined) {
    const { modelFromJSON } = (await import(pathToFileURL(scorerFile).href)) as {
      modelFromJSON: (json: string) => object;
    };
    for (const [empty, json] of sent.models) whole.set(empty, modelFromJSON(json));
  }
  return whole.size > 0 ? replaced(sent.values, whole) : sent.values;
}

/** Swaps parts of some data in place. `done` has what replaces each part, and grows by those seen. */
function replaced(part: unknown, done: Map<unknown, unknown>): unknown {
  if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) return part;
  if (done.has(part)) return done.get(part);
  done.set(part, part);
  if (part instanceof Map || part instanceof Set) {
    const entries = [...(part as Map<unknown, unknown>).entries()];
    part.clear();
    for (const [key, value] of entries) {
      if (part instanceof Set) part.add(replaced(key, done));
      else part.set(replaced(key, done), replaced(value, done));
    }
  } else {
    for (const [key, value] of Object.entries(part)) Reflect.set(part, key, replaced(value, done));
  }
  return part;
}
