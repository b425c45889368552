import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize } from "node:v8";
import type { Call } from "../task.js";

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
    const rest = call.valuesFile === undefined ? [] : [valuesIn(call.valuesFile)];
    loaded.push({ ...call, run: run as Loaded["run"], rest });
  }
  return loaded;
}

function valuesIn(file: string): unknown {
  const found: unknown = values.has(file) ? values.get(file) : deserialize(readFileSync(file));
  values.delete(file);
  values.set(file, found);
  for (const oldest of values.keys()) if (values.size > KEPT_VALUES) values.delete(oldest);
  return found;
}
