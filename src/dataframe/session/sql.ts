import { InputError } from "../../common/input-error.js";
import type { Operand } from "../column/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Expression } from "../plan/expression.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { quoteName } from "../types/index.js";
import type { SparkSession } from "./spark-session.js";
import { parameterNode } from "./sql-parameter.js";
import * as Text from "./sql-text.js";
import { GLOBAL_VIEWS, keepingViews, outdatedViewError, viewsReadBy } from "./temp-views.js";
import type { Definition, TempViews, ViewRead } from "./temp-views.js";

/** Values for the `?` markers of a statement, or for its `:name` markers. */
export type SqlArguments = readonly Operand[] | Readonly<Record<string, Operand>>;

/** A value of a template: a parameter, or a frame to read from. */
export type TemplateValue = { readonly parameter: unknown } | { readonly frame: Plan };

interface Statement {
  readonly text: string;
  readonly positional: readonly Expression[];
  readonly named: Record<string, Expression>;
  /** The frames that it reads, each under an alias that stands between spaces in the text. */
  readonly references: readonly Plan[];
}

export function statementPlan(session: SparkSession, text: string, args: SqlArguments = []): Plan {
  const positional = Array.isArray(args) ? args.map(parameterNode) : [];
  const entries = Array.isArray(args) ? [] : Object.entries(args);
  const named = Object.fromEntries(entries.map(([name, value]) => [name, parameterNode(value)]));
  return runOnceUnlessQuery(session, { text, positional, named, references: [] });
}

/** Only markers that are made here enter the text, so no value can become SQL. */
export function templatePlan(
  session: SparkSession,
  strings: TemplateStringsArray,
  values: readonly TemplateValue[],
): Plan {
  const named: Record<string, Expression> = {};
  const references: Plan[] = [];
  const markers = values.map((value, index) => {
    if ("parameter" in value) {
      named[`_value_${index}`] = parameterNode(value.parameter);
      return ` :_value_${index} `;
    }
    const name = `_frame_${value.frame.id}_${index}`;
    references.push(createPlan({ kind: "alias", name }, value.frame));
    return ` ${name} `;
  });
  // A part with an escape that JavaScript cannot read exists only in its raw form.
  const parts = strings.map((part: string | undefined, index) => part ?? strings.raw[index]);
  const text = String.raw({ raw: parts }, ...markers);
  const code = Text.codeOf(text).replace(/`[^`]*`/g, " ");
  if (!markers.every((marker) => code.includes(marker))) {
    throw new InputError("A ${value} in sql`...` is bound as it is: take it out of its quotes");
  }
  return runOnceUnlessQuery(session, { text, positional: [], named, references });
}

/**
 * A statement inside a plan runs again with each action, which is only right for a query. Any
 * other is sent once as a command, which is safe for both but costs a round trip.
 */
function runOnceUnlessQuery({ runner, views }: SparkSession, statement: Statement): Plan {
  const { text } = statement;
  const query = queryPlan(views, statement);
  if (Text.isCertainlyQuery(text)) return query;
  const command = { kind: "sql", input: planOf(statement) } as const;
  const change = Text.viewChangeIn(text);
  return deferredPlan(
    async (options) => {
      const run = (): Promise<Plan> => runner.commandResult(command, options);
      const outdated = viewsReadBy(query).find((read) => read.isOutdated());
      if (change) return changeView(views, statement, change, run);
      // Spark refuses to put a statement that writes inside brackets, so this runs nothing twice.
      if (outdated && Text.startsAsQuery(text)) return query;
      if (outdated) throw outdatedViewError(outdated.name);
      const result = await run();
      const { operation } = result;
      const hasRun =
        operation.kind === "fromServer" && operation.relation.relType.case === "localRelation";
      return hasRun || !Text.startsAsQuery(text) ? result : query;
    },
    { once: true },
  );
}

function changeView(
  views: TempViews,
  statement: Statement,
  { name: written, creates, query, renamedTo }: Text.ViewChange,
  run: () => Promise<Plan>,
): Promise<Plan> {
  const isBound = /^identifier\s*\(/i.test(written);
  const own = isBound ? boundNames({ ...statement, text: written }).at(0) : written;
  const name = creates === "global" ? `${GLOBAL_VIEWS}.${own}` : own;
  if (own === undefined || name === undefined || !(creates || views.has(name))) return run();
  if (renamedTo)
    return views
      .change(name, undefined, run)
      .then((result) => views.change(renamedTo, "opaque", () => Promise.resolve(result)));
  const positional = statement.positional.slice(isBound && written.includes("?") ? 1 : 0);
  const definition: Definition | undefined = query
    ? (within) => queryPlan(views, { ...statement, text: query, positional }, within)
    : creates && "opaque";
  return views.change(name, definition, run);
}

function planOf({ references, ...statement }: Statement): Plan {
  const plan = createPlan({ kind: "sql", ...statement });
  return references.length > 0 ? createPlan({ kind: "withReferences" }, plan, ...references) : plan;
}

/** The plan of a query, which keeps the session's views that it names. */
function queryPlan(views: TempViews, statement: Statement, within?: ReadonlySet<string>): Plan {
  const reads = views.read([...Text.namesIn(statement.text), ...boundNames(statement)], within);
  return keepingViews(planOf(statement), reads, () => planOf(restated(statement, reads)));
}

/** The strings that `IDENTIFIER` may turn into names. */
function boundNames({ text, positional, named }: Statement): string[] {
  const uses = text.matchAll(/\bidentifier\s*\(\s*(?:['"]([^'"]*)|:(\w+)|\?)/gi);
  return [...uses].flatMap((use) => {
    const [quoted, marker] = [use.at(1), use.at(2)];
    if (quoted !== undefined) return quoted;
    const values: (Expression | undefined)[] = marker ? [named[marker]] : [...positional];
    return values.flatMap((node) =>
      node?.kind === "literal" && typeof node.value === "string" ? node.value : [],
    );
  });
}

/** The query behind a WITH clause that hides each view's name, and defines it by the view's plan. */
function restated(statement: Statement, reads: readonly ViewRead[]): Statement {
  const aliasOf = ({ plan }: ViewRead): string => `_view_${plan.id}`;
  // WITH cannot define a name of two parts, so a global view loses its first.
  const body = Text.replaceNames(statement.text, (name) => {
    const parts = Text.nameParts(name).join(".");
    const global = reads.find((read) => read.name.length > 1 && read.name.join(".") === parts);
    return global ? quoteName(global.name[1]) : name;
  });
  const clauses = reads.map(
    (read) => `${quoteName(read.name[read.name.length - 1])} AS (TABLE ${aliasOf(read)} )`,
  );
  const byAlias = new Map(reads.map((read) => [aliasOf(read), read.plan]));
  const references = [...byAlias].map(([name, plan]) => createPlan({ kind: "alias", name }, plan));
  return {
    ...statement,
    text: `WITH ${clauses.join(", ")} ${Text.bracketed(body)}`,
    references: [...statement.references, ...references],
  };
}
