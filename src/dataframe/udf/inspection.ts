// What only V8's inspector knows about a function. Where there is none, as in Deno, nothing is known.
import { readFileSync } from "node:fs";
import type { Debugger, Runtime, Session } from "node:inspector";
import { fileURLToPath, pathToFileURL } from "node:url";
import { runInThisContext } from "node:vm";
import { originOf } from "./code.js";

const HANDOVER = "sparkwrightInspected";

/** The variables of the functions, blocks and module around a function that closures use. */
export function boundNames(fn: object): string[] {
  const names = inspect(fn, (session, internals) =>
    propertiesOf(session, internals["[[Scopes]]"])
      .result.filter(
        ({ value }) => value?.objectId && !/^(Global|Script)/.test(value.description ?? ""),
      )
      .flatMap(({ value }) => propertiesOf(session, value).result.map(({ name }) => name)),
  );
  return names ?? [];
}

/** The user's own `file:line:column` for a place in a function's text, counted from 0. */
export function locateInFunction(fn: object, line: number, column: number): string | undefined {
  return inspect(fn, (session, internals) => {
    const near = internals["[[FunctionLocation]]"]?.value as Required<Debugger.Location>;
    const { scriptId } = near;
    let script: Debugger.ScriptParsedEventDataType | undefined;
    session.on("Debugger.scriptParsed", ({ params }) => {
      if (params.scriptId === scriptId) script = params;
    });
    ask(session, "Debugger.enable", {});
    const { scriptSource } = ask(session, "Debugger.getScriptSource", {
      scriptId,
    }) as Debugger.GetScriptSourceReturnType;

    // V8 gives the place of the parameters, and the text starts at or before them.
    const linesAbove = scriptSource.split("\n").slice(0, near.lineNumber);
    const offset = linesAbove.reduce((sum, { length }) => sum + length + 1, near.columnNumber);
    const start = scriptSource.lastIndexOf(Function.prototype.toString.call(fn), offset);
    if (!script || start < 0) return undefined;
    const before = scriptSource.slice(0, start).split("\n");
    const indent = line === 0 ? before[before.length - 1].length : 0;
    return locateInScript(script, before.length - 1 + line, indent + column);
  });
}

function locateInScript(
  { url, sourceMapURL }: Debugger.ScriptParsedEventDataType,
  line: number,
  column: number,
): string {
  const base = url.startsWith("file:") ? new URL(url) : pathToFileURL(url);
  const unmapped = `${fileURLToPath(base)}:${line + 1}:${column + 1}`;
  if (!sourceMapURL) return unmapped;
  const isInline = sourceMapURL.startsWith("data:");
  const mapUrl = isInline ? base : new URL(sourceMapURL, base);
  const map = isInline
    ? Buffer.from(sourceMapURL.slice(sourceMapURL.indexOf(",") + 1), "base64")
    : readFileSync(mapUrl);
  const origin = originOf(JSON.parse(map.toString()) as object, line, column);
  return origin ? fileURLToPath(new URL(origin[0], mapUrl)) + origin[1] : unmapped;
}

type Internals = Partial<Record<string, Runtime.RemoteObject>>;

/** The session is within this thread, and opens no port. */
function inspect<V>(
  fn: object,
  read: (session: Session, internals: Internals) => V,
): V | undefined {
  // Under jest, `globalThis` is a sandbox that the inspector does not evaluate in.
  const realGlobal = runInThisContext("globalThis") as object;
  let session: Session | undefined;
  try {
    session = new (process.getBuiltinModule("node:inspector").Session)();
    session.connect();
    Reflect.set(realGlobal, HANDOVER, fn);
    const { result } = ask(session, "Runtime.evaluate", {
      expression: HANDOVER,
    }) as Runtime.EvaluateReturnType;
    const { internalProperties = [] } = propertiesOf(session, result);
    return read(
      session,
      Object.fromEntries(internalProperties.map(({ name, value }) => [name, value])),
    );
  } catch {
    return undefined;
  } finally {
    Reflect.deleteProperty(realGlobal, HANDOVER);
    session?.disconnect();
  }
}

function propertiesOf(
  session: Session,
  object?: Runtime.RemoteObject,
): Runtime.GetPropertiesReturnType {
  const request = { objectId: object?.objectId, ownProperties: true };
  return ask(session, "Runtime.getProperties", request) as Runtime.GetPropertiesReturnType;
}

/** Within one thread, the answer comes before `post` returns. */
function ask(session: Session, method: string, request: object): unknown {
  let answer: unknown;
  session.post(method, request, (_, result) => (answer = result));
  return answer;
}
