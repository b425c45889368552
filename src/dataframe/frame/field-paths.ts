import { SparkError, type ActionOptions } from "../../connect/index.js";
import { fieldPath } from "../column/field-path.js";
import { literalNode } from "../column/literal.js";
import { deferredPlan } from "../plan/deferred.js";
import { callNode, type Expression } from "../plan/expression.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { findNodes, replaceNodes } from "../plan/traversal.js";
import type { Analyzer } from "../session/analyzer.js";
import type { DataType } from "../types/index.js";

type Update = Extract<Expression, { kind: "updateField" }> & { readonly name: string };

/**
 * In `withField("a.b", ...)` the name is a field's own or a path, by the struct's type. For such a
 * name, this asks the server for the type before the first action. `finish` gets the settled plan.
 */
export function withFieldPaths(plan: Plan, analyzer: Analyzer, finish: (plan: Plan) => Plan): Plan {
  if (openUpdates(plan.operation).length === 0) return finish(plan);
  return deferredPlan(async (options) => {
    let { operation } = plan;
    for (let update; (update = nextUpdate(operation));) {
      const { child, name } = update;
      const type = await typeIn(plan, withoutVariables(child, operation), analyzer, options);
      const [open, settled] = [update, { ...update, name: undefined, path: fieldPath(name, type) }];
      operation = replaceNodes(operation, (node) => (node === open ? settled : undefined));
    }
    return finish(createPlan(operation, ...plan.inputs));
  });
}

function openUpdates(root: object): Update[] {
  return findNodes(root, "updateField").filter((node): node is Update => node.name !== undefined);
}

/** An update whose struct depends on no other open one. */
function nextUpdate(operation: object): Update | undefined {
  return openUpdates(operation).find(
    ({ child }) => openUpdates(withoutVariables(child, operation)).length === 0,
  );
}

/** The type of an expression over the plan's inputs, if they are enough to work it out. */
async function typeIn(
  { inputs }: Plan,
  node: Expression,
  analyzer: Analyzer,
  options: ActionOptions,
): Promise<DataType | undefined> {
  if (inputs.length === 0) return undefined;
  const rows = inputs.reduce((a, b) => createPlan({ kind: "join", how: "cross", using: [] }, a, b));
  try {
    const probe = createPlan({ kind: "project", columns: [node] }, rows);
    return (await analyzer.schema(probe, options)).fields[0].type;
  } catch (error) {
    // A subquery that reads its outer frame cannot be analysed alone. A real fault recurs later.
    if (error instanceof SparkError) return undefined;
    throw error;
  }
}

/** The expression with each variable of an enclosing lambda replaced by a value of its type. */
function withoutVariables(node: Expression, operation: object): Expression {
  const samples = new Map<string, Expression | undefined>();
  for (const { name, args } of findNodes(operation, "call")) {
    for (const { variables } of args.filter((arg) => arg.kind === "lambda")) {
      variables.forEach((variable, index) =>
        samples.set(variable, sampleArguments(name, args).at(index)),
      );
    }
  }
  for (const { variables } of findNodes(node, "lambda"))
    variables.forEach((own) => samples.delete(own));
  return replaceNodes(node, (part) => {
    const sample = part.kind === "variable" ? samples.get(part.name) : undefined;
    return sample && withoutVariables(sample, operation);
  });
}

/** Values like those that a higher-order function passes to its lambda. */
function sampleArguments(name: string, [first, second]: readonly Expression[]): Expression[] {
  const item = (array: Expression): Expression => callNode("get", array, literalNode(0));
  const value = (map: Expression): Expression => item(callNode("map_values", map));
  switch (name) {
    case "aggregate":
    case "reduce":
      return [second, item(first)];
    case "zip_with":
      return [item(first), item(second)];
    case "array_sort":
      return [item(first), item(first)];
    case "map_filter":
    case "map_zip_with":
    case "transform_keys":
    case "transform_values":
      return [item(callNode("map_keys", first)), value(first), value(second)];
    default:
      return [item(first), literalNode(0)];
  }
}
