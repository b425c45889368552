import { readFile } from "node:fs/promises";
import { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { METHODS } from "../methods.js";
import { Model } from "./model.js";
import { FORMAT, FORMAT_VERSION, savedModel } from "./saved-model.js";

const header = z.object({ format: z.literal(FORMAT), version: z.int().min(1) });

/** Reads a file that `Model.save` wrote, in this or any earlier release. */
export async function loadModel(path: string): Promise<Model> {
  const json = parseJson(await readText(path), path);
  const version = header.safeParse(json).data?.version;
  if (version === undefined) throw new InputError(`${path} is not a Sparkwright model`);
  if (version > FORMAT_VERSION) {
    const versions = `format version ${version}, and this release reads up to ${FORMAT_VERSION}`;
    throw new InputError(`${path} was saved by a newer Sparkwright: it has ${versions}`);
  }
  try {
    const saved = savedModel.parse(json);
    const { features, missing, weightColumn, engine, space, reading, seen, summary } = saved;
    const core = { features, missing, weightColumn, engine, space, reading, seen, summary };
    const labeller = await METHODS[summary.method].labeller();
    return new Model(core, labeller.restore(saved));
  } catch (cause) {
    if (!(cause instanceof z.ZodError)) throw cause;
    const [{ path: place, message }] = cause.issues;
    const where = place.map(String).join(".") || "state";
    throw new InputError(`The model ${path} is damaged at ${where}: ${message}`, { cause });
  }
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

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    throw new InputError(`The model ${path} is not valid JSON: it may be cut short`, { cause });
  }
}
