import { readFile } from "node:fs/promises";
import { InputError } from "../../common/input-error.js";
import { maskSecrets } from "../../common/secrets.js";
import { Model } from "./model.js";
import { localPath, readOnCluster, type ModelStorage } from "./on-cluster.js";
import { parseModel } from "./parse-model.js";

/**
 * Reads a file that `Model.save` wrote, in this or any earlier release. With `spark`, the path is
 * any that the cluster can reach.
 */
export async function loadModel(path: string, storage: ModelStorage = {}): Promise<Model> {
  return new Model(...parseModel(await readModelText(path, storage), maskSecrets(path)));
}

export function readModelText(path: string, { spark }: ModelStorage): Promise<string> {
  return spark ? readOnCluster(spark, path) : readText(localPath(path));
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
