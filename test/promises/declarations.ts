// Flattens a package's declarations into facts that can be recorded and compared. Assigning one
// release's types to another's would not do: classes with private members never match.
import ts from "typescript";

/**
 * The kinds of value at each place that a program can reach, such as `cluster(1).k`. In a path,
 * `(1)` is the second argument, `()` the result, `[]` an item and `#` an instance.
 */
export interface Declarations {
  /** What a program may pass. A later release may accept more. */
  takes: Record<string, string>;
  /** What a program may rely on getting. A later release may give less, in kinds of value. */
  gives: Record<string, string>;
}

type Role = keyof Declarations;

/** The kind of a type that is worked out from type arguments. It can only be seen to be there. */
const COMPUTED = "computed";
const DEEPEST = 5;
/** Others' declarations, and the plan nodes inside frames and columns, which no program makes. */
const FOREIGN = /\/node_modules\/|\/dataframe\/plan\/(?!storage-level)/;
const OPTIONS = /(Options|Controls)$/;
const PROMISE = /^Promise(Like)?$/;
const CONTAINERS = /^((Readonly)?(Array|Set|Map)|Async(Iterable|Generator)\w*|Iterable)$/;
const PRIMITIVES = [
  [ts.TypeFlags.StringLike, "string"],
  [ts.TypeFlags.NumberLike, "number"],
  [ts.TypeFlags.BigIntLike, "bigint"],
  [ts.TypeFlags.BooleanLike, "boolean"],
  [ts.TypeFlags.VoidLike, "undefined"],
  [ts.TypeFlags.Null, "null"],
] as const;

export function describeDeclarations(entry: string): Declarations {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"] };
  const program = ts.createProgram([entry], options);
  const checker = program.getTypeChecker();
  const found = { takes: new Map<string, Set<string>>(), gives: new Map<string, Set<string>>() };
  const exports = checker
    .getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.Node) as ts.Symbol,
    )
    .map((symbol) => {
      const isAlias = symbol.flags & ts.SymbolFlags.Alias;
      return { name: symbol.name, target: isAlias ? checker.getAliasedSymbol(symbol) : symbol };
    });
  const exported = new Set(exports.map(({ target }) => target));

  function note(role: Role, path: string, kind: string) {
    found[role].set(path, (found[role].get(path) ?? new Set()).add(kind));
  }

  function isForeign({ declarations = [] }: ts.Symbol) {
    return declarations.some((node) => FOREIGN.test(node.getSourceFile().fileName));
  }

  /** A type parameter stands for its constraint. That of a computed type can take minutes to find. */
  function resolved(type: ts.Type): ts.Type | undefined {
    if (type.isTypeParameter())
      return checker.getBaseConstraintOfType(type) ?? checker.getUnknownType();
    if (!type.isIntersection())
      return type.flags & ts.TypeFlags.InstantiableNonPrimitive ? undefined : type;
    // A computed part only adds a check to the others.
    const isComputed = (part: ts.Type) => part.flags & ts.TypeFlags.InstantiableNonPrimitive;
    return type.types.some(isComputed) ? resolved(type.types[0]) : type;
  }

  function visit(role: Role, path: string, given: ts.Type, above: unknown[]) {
    const type = resolved(given);
    if (!type) return note(role, path, COMPUTED);
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) {
      return note(role, path, "unknown");
    }
    if (type.flags & ts.TypeFlags.Never) return;
    if (type.isUnion()) return type.types.forEach((part) => visit(role, path, part, above));
    if (role === "takes" && type.isStringLiteral()) return note(role, path, `'${type.value}'`);
    const parts = type.isIntersection() ? type.types : [type];
    const primitive = PRIMITIVES.find(([flags]) => parts.some((part) => part.flags & flags));
    if (primitive) return note(role, path, primitive[1]);

    note(role, path, "object");
    // An exported type is described once, under its own name, but options wherever they are taken.
    const symbols = parts
      .flatMap((part) => [part.symbol, part.aliasSymbol])
      .filter((it) => it !== undefined);
    const hasOwnEntry = symbols.some(
      (symbol) => exported.has(symbol) && !OPTIONS.test(symbol.name),
    );
    if (above.length > 0 && hasOwnEntry) return;
    // Each use of a generic type is a new type, so a loop shows only in its declaration.
    const isContainer = CONTAINERS.test(type.symbol?.name) || PROMISE.test(type.symbol?.name);
    const identity = isContainer ? type : (type.aliasSymbol ?? type.symbol ?? type);
    if (above.includes(identity) || above.length > DEEPEST) return;
    visitObject(role, path, type, [...above, identity]);
  }

  function visitObject(role: Role, path: string, type: ts.Type, above: unknown[]) {
    const { symbol } = type;
    const typeArguments = () => checker.getTypeArguments(type as ts.TypeReference);
    if (PROMISE.test(symbol?.name)) {
      return visit(role, `${path}.then`, typeArguments()[0], above);
    }
    if (checker.isTupleType(type)) {
      return typeArguments().forEach((item) => visit(role, `${path}[]`, item, above));
    }
    if (CONTAINERS.test(symbol?.name)) {
      return visit(role, `${path}[]`, typeArguments()[symbol.name.endsWith("Map") ? 1 : 0], above);
    }
    if (symbol?.flags & ts.SymbolFlags.Interface && isForeign(symbol)) return;

    for (const signature of type.getCallSignatures()) visitCall(role, path, signature, above);
    for (const signature of type.getConstructSignatures()) {
      if (!isHidden(signature.declaration)) visitCall(role, `new ${path}`, signature, above);
    }
    for (const member of type.getProperties()) {
      // Names that start otherwise are private, symbols, or carry types only.
      const isPublic = /^[a-z]/i.test(member.name) && member.name !== "prototype";
      if (!isPublic || isHidden(member.valueDeclaration) || isForeign(member)) continue;
      visit(role, `${path}.${member.name}`, checker.getTypeOfSymbol(member), above);
    }
  }

  function visitCall(role: Role, path: string, signature: ts.Signature, above: unknown[]) {
    const opposite = role === "gives" ? "takes" : "gives";
    signature.parameters.forEach((parameter, position) => {
      const declared = checker.getTypeOfSymbol(parameter);
      const isRest = (parameter.valueDeclaration as ts.ParameterDeclaration)?.dotDotDotToken;
      if (!isRest) return visit(opposite, `${path}(${position})`, declared, above);
      const rest = resolved(declared);
      if (!rest) return note(opposite, `${path}(...)`, COMPUTED);
      for (const list of rest.isUnion() ? rest.types : [rest]) {
        if (!checker.isTupleType(list)) visit(opposite, `${path}(...)`, list, above);
        else {
          checker.getTypeArguments(list as ts.TypeReference).forEach((item, offset) => {
            visit(opposite, `${path}(${position + offset})`, item, above);
          });
        }
      }
    });
    visit(role, `${path}()`, signature.getReturnType(), above);
  }

  for (const { name, target } of exports) {
    if (target.flags & ts.SymbolFlags.Value)
      visit("gives", name, checker.getTypeOfSymbol(target), []);
    if (target.flags & ts.SymbolFlags.Type) {
      const role = OPTIONS.test(name) ? "takes" : "gives";
      visit(role, `${name}#`, checker.getDeclaredTypeOfSymbol(target), []);
    }
  }
  const flat = (role: Role) =>
    Object.fromEntries(
      [...found[role]].map(([path, kinds]) => [path, [...kinds].sort().join("|")]),
    );
  return { takes: flat("takes"), gives: flat("gives") };
}

function isHidden(declaration: ts.Declaration | undefined) {
  const flags = declaration ? ts.getCombinedModifierFlags(declaration) : 0;
  return (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
}

/** What a program written against `old` could trip over in `now`. */
export function findBreaks(old: Declarations, now: Declarations): string[] {
  const breaks: string[] = [];
  for (const [path, kinds] of Object.entries(old.takes)) {
    const lost = path in now.takes ? kindsOutside(kinds, now.takes[path]) : kinds;
    if (lost) breaks.push(`${path} no longer takes ${lost}`);
  }
  for (const [path, kinds] of Object.entries(now.takes)) {
    const owner = path.replace(/(\.\w+|\(\d+\))$/, "");
    const isNew = !(path in old.takes) && (owner in old.takes || owner in old.gives);
    if (isNew && kindsOutside("undefined", kinds)) breaks.push(`${path} is now required`);
  }
  for (const [path, kinds] of Object.entries(old.gives)) {
    const added = path in now.gives && kindsOutside(now.gives[path], kinds);
    if (added === false) breaks.push(`${path} is gone`);
    else if (added) breaks.push(`${path} may now give ${added}`);
  }
  return breaks;
}

function kindsOutside(kinds: string, allowed: string): string {
  const wider = allowed.split("|");
  const isAllowed = (kind: string) =>
    kind === COMPUTED ||
    [kind, "unknown", COMPUTED].some((name) => wider.includes(name)) ||
    (kind.startsWith("'") && wider.includes("string"));
  return kinds
    .split("|")
    .filter((kind) => !isAllowed(kind))
    .join("|");
}
