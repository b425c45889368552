import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../common/input-error.js";

export interface ModuleOptions {
  /** The file is an ES module that imports only Node's own modules, and is sent as it is. */
  bundled?: boolean;
}

/** The functions among the exports of a module. */
export type ModuleFunctions<Module> = {
  readonly [
    K in keyof Module as Module[K] extends (...args: never) => unknown ? K : never
  ]: Module[K];
};

export interface ModuleExport {
  readonly path: string;
  readonly exportName: string;
  readonly isBundled: boolean;
}

const exportsByStandIn = new WeakMap<object, ModuleExport>();

/**
 * The functions of a module, to give to `udf`, `mapPartitions` and the like. The module is bundled
 * with its imports and loaded on the executors, and never here. A path is from the working folder.
 * @example
 * const text = fromModule<{ stem(word: string | null): string }>("src/text.ts");
 * const stem = udf([T.string], T.string, text.stem);
 */
export function fromModule<Module>(
  file: string | URL,
  { bundled: isBundled = false }: ModuleOptions = {},
): ModuleFunctions<Module> {
  const isUrl = typeof file !== "string" || file.startsWith("file:");
  const path = isUrl ? fileURLToPath(file) : resolve(file);
  return new Proxy({} as ModuleFunctions<Module>, {
    get(_, exportName) {
      // With a `then`, it could not be awaited or returned from an async function.
      if (typeof exportName !== "string" || exportName === "then") return undefined;
      const standIn = (): never => {
        throw new InputError(`${exportName} runs on the executors. To call it here, import it`);
      };
      exportsByStandIn.set(standIn, { path, exportName, isBundled });
      return standIn;
    },
  });
}

export function moduleExportOf(standIn: object): ModuleExport | undefined {
  return exportsByStandIn.get(standIn);
}
