// What the client needs to know of a statement's text, without parsing SQL.

const TEXT_OR_COMMENT = [
  /\br'[^']*'|\br"[^"]*"/,
  /'[^'\\]*(?:\\.[^'\\]*)*'/,
  /"[^"\\]*(?:\\.[^"\\]*)*"/,
  /--[^\n]*/,
  /\/\*.*?\*\//,
]
  .map(({ source }) => source)
  .join("|");
const WORD = String.raw`(?:\x60(?:[^\x60]|\x60\x60)*\x60|\w+)`;
const NAME = String.raw`${WORD}(?:\s*\.\s*${WORD})*`;
const TOKEN = new RegExp(`(${TEXT_OR_COMMENT})|${NAME}`, "gis");

const VIEW_CHANGE = new RegExp(
  String.raw`^\s*(?:create\s+(?:or\s+replace\s+)?(?<global>global\s+)?temp(?:orary)?\s+(?:view|table)|(?<isCache>cache\s+(?:lazy\s+)?table)|(?:drop|alter)\s+(?:view|table))` +
    String.raw`\s+(?<condition>if\s+(?:not\s+)?exists\s+)?(?<name>identifier\s*\([^)]*\)|${NAME})` +
    String.raw`\s*(?:\((?<columns>[^)]*)\)\s*)?(?:comment\s+)?(?<rest>.*)$`,
  "dis",
);

/** A statement that may make, replace or drop a temporary view. */
export interface ViewChange {
  readonly renamedTo?: string;
  /** As it is written, which may be `IDENTIFIER(...)`. */
  readonly name: string;
  /** Whether the view is temporary for certain, and then whether it is global. */
  readonly creates?: "local" | "global";
  /** The query that the name stands for afterwards, where the statement has one. */
  readonly query?: string;
}

/** The statement with its strings and comments blanked, and all else in its place. */
export function codeOf(text: string): string {
  return text.replace(TOKEN, (token, blanked?: string) =>
    blanked ? " ".repeat(token.length) : token,
  );
}

export function startsAsQuery(text: string): boolean {
  return /^[\s(]*(select|values|table|with|from)\b/i.test(codeOf(text));
}

export function isCertainlyQuery(text: string): boolean {
  // Comments nest in Spark, so the search for writes trusts no idea of ours of what is a comment.
  return startsAsQuery(text) && !/\b(insert|update|delete|merge)\b|\/\*[^]*\/\*/i.test(text);
}

/** The statement with some of its names, such as `a` or `a.b`, written otherwise. */
export function replaceNames(text: string, replace: (name: string) => string): string {
  return text.replace(TOKEN, (token, skipped?: string) => (skipped ? token : replace(token)));
}

/** Every name in a statement, be it of a table, a column or anything else. */
export function namesIn(text: string): string[] {
  return [...text.matchAll(TOKEN)].flatMap((match) => (match.at(1) ? [] : match[0]));
}

/** The parts of a name, as Spark compares them: without backticks, and in lower case. */
export function nameParts(name: string): string[] {
  const words = name.toLowerCase().match(new RegExp(WORD, "g")) ?? [];
  return words.map((word) =>
    word.startsWith("`") ? word.slice(1, -1).replaceAll("``", "`") : word,
  );
}

/** A query in brackets, fit to stand inside another. */
export function bracketed(query: string): string {
  return `(${query.slice(0, codeOf(query).search(/;[\s;]*$|$/))}\n)`;
}

export function viewChangeIn(text: string): ViewChange | undefined {
  const code = codeOf(text);
  const match = VIEW_CHANGE.exec(code);
  const places = match?.indices?.groups;
  if (!places) return undefined;
  const groups: Partial<Record<string, string>> = match.groups ?? {};
  const { global, isCache, columns, rest = "" } = groups;
  const name = text.slice(...places.name);
  const verb = code.trimStart().slice(0, 4).toLowerCase();
  const start = /^(as\b|(?=(select|with|from|values)\b))/i.exec(rest)?.[0].length;
  const body = start === undefined ? undefined : text.slice(places.rest[0] + start);
  const names = columns?.split(",").map((column) => namesIn(column)[0]);
  const query = body && names ? `SELECT * FROM ${bracketed(body)} AS v(${names.join(", ")})` : body;
  if (verb === "crea") return { name, query, creates: global ? "global" : "local" };
  if (isCache) return query ? { name, query, creates: "local" } : undefined;
  const renames = /^rename\s+to\b/i.exec(rest);
  if (renames)
    return { name, renamedTo: namesIn(text.slice(places.rest[0] + renames[0].length)).at(0) };
  return verb === "drop" || query ? { name, query } : undefined;
}
