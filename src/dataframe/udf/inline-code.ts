// A function that is sent as its text, with the check that its text is all that it needs.
import { runInNewContext } from "node:vm";
import { parse, type Program } from "acorn";
import { analyze, type Scope } from "eslint-scope";
import { InputError } from "../../common/input-error.js";
import { uploadOf, type Code } from "./code.js";
import { boundNames, locateInFunction } from "./inspection.js";

/** What Node adds to the language's own globals. */
const NODE_GLOBALS = `AbortController AbortSignal Blob BroadcastChannel Buffer CompressionStream
  CustomEvent DOMException DecompressionStream Event EventTarget File FormData Headers
  MessageChannel ReadableStream Request Response TextDecoder TextDecoderStream TextEncoder
  TextEncoderStream TransformStream URL URLSearchParams WritableStream atob btoa clearImmediate
  clearInterval clearTimeout crypto fetch global performance process queueMicrotask setImmediate
  setInterval setTimeout structuredClone`.split(/\s+/);

/** Calls that tools put into a function: tsx to keep names, and coverage counters. */
const HELPERS: readonly (readonly [name: RegExp, standIn: string])[] = [
  [/^__name\d*$/, "(named) => named"],
  [
    /^cov_\w+$/,
    "() => new Proxy({}, { get: (_, kind) => kind === 'b' ? new Proxy({}, { get: () => [] }) : {} })",
  ],
];

/** The helpers of TypeScript, Babel and swc for old targets. */
const COMPILER_HELPER = /^(__|_(async|await|wrap|object|ts|regenerator|sliced|to)|tslib)/;

export function inlineCode(fn: object, name: string): Code {
  const source = Function.prototype.toString.call(fn);
  const { before, after, program } = parseFunction(source, name);
  const { globalScope, scopes } = analyze(program as never, { ecmaVersion: 2022 });
  const free = new Set(globalScope?.through.map(({ identifier }) => identifier.name));
  const helpers = [...free].flatMap((variable) => {
    const standIn = HELPERS.find(([pattern]) => pattern.test(variable))?.[1];
    if (standIn) free.delete(variable);
    return standIn ? `const ${variable} = ${standIn}; ` : [];
  });
  const captured = [...capturedAmong(free, fn), ...(scopes.some(usesOuterThis) ? ["this"] : [])];
  if (captured.length > 0) throw capturedError(name, captured);

  // The function starts on the second line, so that a place in it is easily found.
  const text = `${helpers.join("")}export default ${before}\n${source}\n${after};\n`;
  return {
    ...uploadOf("code", Buffer.from(text), ".mjs"),
    locate: (line, column) => locateInFunction(fn, line - 1, column),
  };
}

function parseFunction(
  source: string,
  name: string,
): { before: string; after: string; program: Program } {
  // A method's text, such as `twice(x) {}`, is an expression only within an object.
  for (const [before, after] of [
    ["(", ")"],
    ["Object.values({", "})[0]"],
  ]) {
    try {
      const options = { ecmaVersion: "latest", sourceType: "module", ranges: true } as const;
      return { before, after, program: parse(`${before}${source}\n${after}`, options) };
    } catch {
      continue;
    }
  }
  throw new InputError(
    `The function ${name} has no text that stands alone, as a built-in or bound function has not. Wrap it, as in (x) => Math.sqrt(x), or export it from a module and use fromModule`,
  );
}

/** A variable of the user's may bear the name of a global, such as an import called `crypto`. */
function capturedAmong(names: ReadonlySet<string>, fn: object): string[] {
  const language = runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[];
  const globals = new Set([...language, ...NODE_GLOBALS]);
  const bound = names.size > 0 ? boundNames(fn) : [];
  return [...names].filter((name) => !globals.has(name) || bound.includes(name));
}

function usesOuterThis(scope: Scope): boolean {
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- The library has no other sign of `this`.
  if (!scope.thisFound) return false;
  let owner = scope;
  while (owner.type === "function" && owner.block.type === "ArrowFunctionExpression" && owner.upper)
    owner = owner.upper.variableScope;
  return owner.upper === null || owner.upper.variableScope.upper === null;
}

function capturedError(name: string, captured: readonly string[]): InputError {
  const names = captured.map((variable) => `"${variable}"`).join(", ");
  const target = captured.some((variable) => COMPILER_HELPER.test(variable))
    ? " If your compiler added the name, set its target to ES2022 or later."
    : "";
  return new InputError(
    `The function ${name} uses ${names} from outside itself, which the executors do not have.${target} Pass data in the option values, and take it as the last parameter. For imports and other functions, export the function from a module and use fromModule`,
  );
}
