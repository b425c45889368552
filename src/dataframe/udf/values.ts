import { isMap, isSet } from "node:util/types";
import { serialize } from "node:v8";
import { InputError } from "../../common/input-error.js";
import { IS_MODEL } from "../../common/model-brand.js";
import { Timestamp } from "../values/timestamp.js";
import { uploadOf, type Upload } from "./code.js";
import type { SentValues } from "./task.js";

/** The classes that arrive as themselves. Any other would lose its methods and private fields. */
const WHOLE_CLASSES = new Set(["Object", "Array", "Map", "Set", "Date", "RegExp", "ArrayBuffer"]);

/** A function's values as they are now. Later changes do not reach the executors. */
export function valuesUpload(values: unknown): Upload & { readonly models: readonly object[] } {
  const models = new Map<object, string>();
  const timestamps = new Map<unknown, bigint>();
  const parts = new Set([values]);
  for (const part of parts) {
    if (typeof part === "function" || typeof part === "symbol") throw refusal(`a ${typeof part}`);
    if (typeof part !== "object" || part === null || ArrayBuffer.isView(part)) continue;
    if (IS_MODEL in part) {
      models.set(part, JSON.stringify(part));
      continue;
    }
    if (part instanceof Timestamp) {
      timestamps.set(part, part.epochMicroseconds);
      continue;
    }
    const kind = (Object.getPrototypeOf(part) as object | null)?.constructor.name ?? "Object";
    if (!WHOLE_CLASSES.has(kind)) throw refusal(`an object of the class ${kind}`);
    const members = isMap(part)
      ? [...part.keys(), ...part.values()]
      : isSet(part)
        ? part
        : Object.values(part);
    for (const member of members) {
      if (["object", "function", "symbol"].includes(typeof member)) parts.add(member);
    }
  }
  const sent: SentValues = { values, models, timestamps };
  return { ...uploadOf("values", serialize(sent)), models: [...models.keys()] };
}

function refusal(found: string): InputError {
  return new InputError(
    `values must be plain data, and holds ${found}. Pass its data, such as what toJSON gives, and build it again in a function from fromModule`,
  );
}
