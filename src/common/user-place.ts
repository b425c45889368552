// Finds the user's own line in a stack trace, whatever has compiled or bundled it.
import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";

/** Lines and columns count from 1. */
interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The source file that it came from, which in a bundle with no map is not `file`. */
  readonly module: string;
}

type Locate = (line: number, column: number) => Place;

/** Leaves out the frames that only await, and those of code in `eval`. */
const FRAME = /^\s*at (?!async |.*\(eval at )(?:.*? \()?(.+):(\d+):(\d+)\)?$/gm;
const MAP_COMMENT = /^\/\/# sourceMappingURL=(.+)$/gm;
/** esbuild puts this before each module of a bundle that is not minified. */
const MODULE_COMMENT = /^\s*\/\/ (.+\.[cm]?[jt]sx?)$/;

/**
 * The `file:line:column` of the first frame outside the library. The top frame is the library's, and
 * `ownFile` matches what follows the library's folder in its path.
 */
export function userPlaceIn(stack: string, ownFile: RegExp): string | undefined {
  const locators = new Map<string, Locate>();
  let library: string | undefined;
  for (const [, name, line, column] of stack.matchAll(FRAME)) {
    if (name.startsWith("node:")) continue;
    const locate = locators.get(name) ?? locatorFor(pathOf(name), ownFile);
    locators.set(name, locate);
    const place = locate(Number(line), Number(column));
    library ??= place.module.replace(ownFile, "");
    if (!place.module.startsWith(library)) return `${place.file}:${place.line}:${place.column}`;
  }
  return undefined;
}

/** tsx, jest and `--enable-source-maps` have mapped the frames already. Plain `node` has not. */
function locatorFor(file: string, ownFile: RegExp): Locate {
  const code = /\.[cm]?js$/.test(file) ? textOf(file) : "";
  const mapped = mappedBy(code, file);
  const modules = code.split(/\r?\n/).map((text) => MODULE_COMMENT.exec(text)?.[1]);
  const holdsLibrary = modules.some((name) => name && ownFile.test(name));
  return (line, column) => {
    const module = (holdsLibrary ? modules.slice(0, line).findLast(Boolean) : undefined) ?? file;
    return mapped?.(line, column) ?? { file, line, column, module };
  };
}

function mappedBy(
  code: string,
  file: string,
): ((line: number, column: number) => Place | undefined) | undefined {
  const address = [...code.matchAll(MAP_COMMENT)].at(-1)?.[1];
  if (address === undefined) return undefined;
  try {
    const inline = /^data:.*;base64,(.*)/.exec(address)?.[1];
    const base = new URL(inline ? "" : address, pathToFileURL(file));
    const text = inline ? Buffer.from(inline, "base64").toString() : textOf(fileURLToPath(base));
    const payload = JSON.parse(text) as SourceMapPayload;
    const map = new SourceMap(payload);
    const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, "/") : "";
    return (line, column) => {
      const entry = map.findEntry(line - 1, column - 1);
      if (!("originalSource" in entry) || !entry.originalSource) return undefined;
      const name = root + entry.originalSource;
      const source = URL.canParse(name, base.href) ? pathOf(new URL(name, base).href) : name;
      const place = { line: entry.originalLine + 1, column: entry.originalColumn + 1 };
      return { ...place, file: source, module: source };
    };
  } catch {
    return undefined; // A map that is missing or damaged leaves the compiled line.
  }
}

function pathOf(name: string): string {
  try {
    return fileURLToPath(name);
  } catch {
    return name;
  }
}

/** Code from a notebook or a prompt has no file. */
export function textOf(file: string): string {
  try {
    return readFileSync(pathOf(file), "utf8");
  } catch {
    return "";
  }
}
