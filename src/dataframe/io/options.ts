import path from "node:path";
import { InputError } from "../../common/input-error.js";
import { rememberSecrets } from "../../common/secrets.js";
import type { StringOptions } from "../plan/operation.js";

export type OptionValue = string | number | bigint | boolean;

/** Options of a data source, under Spark's names. An undefined one is left out. */
export type SourceOptions = Readonly<Record<string, OptionValue | undefined>>;

/** Spark ignores the case of option names, so a later spelling must replace an earlier one. */
export function mergeOptions(base: StringOptions, added: SourceOptions = {}): StringOptions {
  const byName = new Map<string, [string, string]>();
  for (const [name, value] of [...Object.entries(base), ...Object.entries(added)]) {
    if (value === undefined) continue;
    if (!["string", "number", "bigint", "boolean"].includes(typeof value)) {
      throw new InputError(`The option ${name} must be a string, a number or a boolean`);
    }
    rememberSecrets(String(value), name);
    byName.set(name.toLowerCase(), [name, String(value)]);
  }
  return Object.fromEntries(byName.values());
}

export function optionOf(options: StringOptions, key: string): string | undefined {
  return Object.entries(options).find(([name]) => name.toLowerCase() === key.toLowerCase())?.[1];
}

/** The short name of one of Spark's own formats of files, which may be given by its package or class. */
export function fileFormatOf(format = ""): string | undefined {
  const names = /(?:^|\.)(parquet|orc|csv|json|text|xml|avro|binaryfile)(?:fileformat)?$/;
  return names.exec(format.toLowerCase())?.[1];
}

/**
 * Makes a relative path absolute for a server on this machine, which has a folder of its own. The
 * scheme keeps it on the local disk where Hadoop's default file system is another.
 */
export function resolvePath(location: string, workingFolder: string | undefined): string {
  // An empty path would resolve to the folder itself, which a write could then overwrite.
  if (location === "") throw new InputError("A path cannot be empty");
  rememberSecrets(location);
  const hasScheme = /^[a-z][a-z\d+.-]+:/i.test(location);
  return workingFolder === undefined || hasScheme || path.isAbsolute(location)
    ? location
    : `file:${path.resolve(workingFolder, location)}`;
}

/** The same for a path to read, which is a glob: a folder such as `run [1]` must match only itself. */
export function resolvePattern(pattern: string, workingFolder: string | undefined): string {
  return resolvePath(pattern, workingFolder && literalPath(workingFolder));
}

/** The options, with the one that can stand in for a reader's or a writer's path resolved. */
export function resolvePathOption(
  options: StringOptions,
  resolve: (location: string) => string,
): StringOptions {
  const location = optionOf(options, "path");
  return location === undefined ? options : mergeOptions(options, { path: resolve(location) });
}

/** True for a path with a scheme, such as `hdfs:///sales`, which only the cluster can follow. */
export function isUri(path: string): boolean {
  return /^[a-z][a-z\d+.-]+:\//i.test(path);
}

/** Keeps Hadoop from reading a path as a glob. */
export function literalPath(location: string): string {
  return location.replace(/[\\*?[\]{}]/g, "\\$&");
}
