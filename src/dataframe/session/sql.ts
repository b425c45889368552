import { InputError } from "../../common/input-error.js";
import type { Operand } from "../column/index.js";
import { deferredPlan } from "../plan/deferred.js";
import type { Expression } from "../plan/expression.js";
import { createPlan, type Plan } from "../plan/plan.js";
import type { Runner } from "./runner.js";
import { parameterNode } from "./sql-parameter.js";

/** Values for the `?` markers of a statement, or for its `:name` markers. */
export type SqlArguments = readonly Operand[] | Readonly<Record<string, Operand>>;

/** A value of a template: a parameter, or a frame to read from. */
export type TemplateValue = { readonly parameter: unknown } | { readonly frame: Plan };

const QUOTED_OR_COMMENT = new RegExp(
  [
    /\br'[^']*'|\br"[^"]*"/,
    /'[^'\\]*(?:\\.[^'\\]*)*'/,
    /"[^"\\]*(?:\\.[^"\\]*)*"/,
    /`[^`]*`/,
    /--[^\n]*/,
    /\/\*.*?\*\//,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gis",
);

export function statementPlan(runner: Runner, text: string, args: SqlArguments = []): Plan {
  const positional = Array.isArray(args) ? args.map(parameterNode) : [];
  const entries = Array.isArray(args) ? [] : Object.entries(args);
  const named = Object.fromEntries(entries.map(([name, value]) => [name, parameterNode(value)]));
  return runOnceUnlessQuery(runner, text, createPlan({ kind: "sql", text, positional, named }));
}

/** Only markers that are made here enter the text, so no value can become SQL. */
export function templatePlan(
  runner: Runner,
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
  const code = codeOf(text);
  if (!markers.every((marker) => code.includes(marker))) {
    throw new InputError("A ${value} in sql`...` is bound as it is: take it out of its quotes");
  }
  const statement = createPlan({ kind: "sql", text, positional: [], named });
  const plan =
    references.length > 0
      ? createPlan({ kind: "withReferences" }, statement, ...references)
      : statement;
  return runOnceUnlessQuery(runner, text, plan);
}

/**
 * A statement inside a plan runs again with each action, which is only right for a query. Any
 * other is sent once as a command, which is safe for both but costs a round trip.
 */
function runOnceUnlessQuery(runner: Runner, text: string, statement: Plan): Plan {
  if (isCertainlyQuery(text)) return statement;
  const command = { kind: "sql", input: statement } as const;
  return deferredPlan((options) => runner.commandResult(command, options), { once: true });
}

export function isCertainlyQuery(text: string): boolean {
  const startsAsQuery = /^[\s(]*(select|values|table|with|from)\b/i.test(codeOf(text));
  // Comments nest in Spark, so the search for writes trusts no idea of ours of what is a comment.
  return startsAsQuery && !/\b(insert|update|delete|merge)\b|\/\*[^]*\/\*/i.test(text);
}

function codeOf(text: string): string {
  return text.replace(QUOTED_OR_COMMENT, " ");
}
