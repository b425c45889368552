import { SparkError, type ActionOptions } from "../../connect/index.js";
import { fieldPath } from "../column/field-path.js";
import { literalNode } from "../column/literal.js";
import { deferredPlan } from "../plan/deferred.js";
import { callNode, type Expression } from "../plan/expression.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { findNodes, replaceNodes } from "../plan/traversal.js";
import type { Analyzer } from "../session/analyzer.js";
import type { DataType } from "../types/index.js";
import { orderedValue } from "./by-name.js";

type Open = Extract<Expression, { kind: "updateField" | "reordered" }>;

/**
 * Some expressions depend on a struct's type: the name in `withField("a.b", ...)` is a field's own or
 * a path, and fields that match by name must be put in order. For these, this asks the server for
 * the type before the first action. `finish` gets the settled plan.
 */
export function withFieldPaths(plan: Plan, analyzer: Analyzer, finish: (plan: Plan) => Plan): Plan {
  if (openNodes(plan.operation).length === 0) return finish(plan);
  const build = async (options: ActionOptions): Promise<Plan> => {
    const operation = await resolveFields(plan.operation, plan.inputs, analyzer, options);
    return finish(createPlan(operation, ...plan.inputs));
  };
  return deferredPlan(build, { from: [plan] });
}

/** The same for any tree of expressions that read these inputs, such as the clauses of a merge. */
export async function resolveFields<Root extends object>(
  root: Root,
  inputs: readonly Plan[],
  analyzer: Analyzer,
  options: ActionOptions,
): Promise<Root> {
  const typeOf = (node: Expression): Promise<DataType | undefined> =>
    typeIn(inputs, withoutVariables(node, root), analyzer, options);
  for (let next; (next = nextOpen(root));) {
    const [open, closed] = [next, await close(next, typeOf)];
    root = replaceNodes(root, (node) => (node === open ? closed : undefined));
  }
  return root;
}

async function close(
  node: Open,
  typeOf: (node: Expression) => Promise<DataType | undefined>,
): Promise<Expression> {
  const type = await typeOf(node.child);
  if (node.kind === "updateField") {
    return { ...node, name: undefined, path: fieldPath(node.name ?? "", type) };
  }
  const target = await typeOf(node.like);
  return type && target ? orderedValue(target, type, node.child) : node.child;
}

function openNodes(root: object): Open[] {
  const updates = findNodes(root, "updateField").filter(({ name }) => name !== undefined);
  return [...updates, ...findNodes(root, "reordered")];
}

/** An open node whose struct depends on no other. */
function nextOpen(operation: object): Open | undefined {
  return openNodes(operation).find(
    ({ child }) => openNodes(withoutVariables(child, operation)).length === 0,
  );
}

/** The type of an expression over these inputs, if they are enough to work it out. */
async function typeIn(
  inputs: readonly Plan[],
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
