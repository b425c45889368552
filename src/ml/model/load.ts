import { readFile } from "node:fs/promises";
import { InputError } from "../../common/input-error.js";
import { Model } from "./model.js";
import { parseModel } from "./parse-model.js";

/** Reads a file that `Model.save` wrote, in this or any earlier release. */
export async function loadModel(path: string): Promise<Model> {
  return new Model(...parseModel(await readText(path), path));
}

/** A model from its JSON, as text or parsed, such as one that was kept in a database. */
export function modelFromJSON(json: string | object): Model {
  return new Model(...parseModel(json));
}

async function readText(path: string): Promise<string> {
  try {
    return await readFile(path, "utf8");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === "ENOENT" ? "there is no such file" : (code ?? "unknown error");
    throw new InputError(`Cannot read the model ${path}: ${reason}`, { cause });
  }
}
