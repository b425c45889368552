// A row's type has no order, so wherever Spark would go by position, equal names must decide.
import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { attribute } from "../column/builders.js";
import { literalNode } from "../column/literal.js";
import { deferredPlan } from "../plan/deferred.js";
import { callNode, sourceName, type Expression } from "../plan/expression.js";
import type { SetKind } from "../plan/operation.js";
import { createPlan, passThrough, type Plan } from "../plan/plan.js";
import type { Analyzer } from "../session/analyzer.js";
import { schemaOfLocalRows } from "../session/local-data.js";
import { T, toDdl, type DataType, type StructType } from "../types/index.js";
import { readsOuterFrame } from "./subqueries.js";

/**
 * For each wanted name, its place among those given. The places are the wanted names' own if the
 * lists name other things, and a list that fits neither way is refused with `advice`.
 */
export function placesOf(
  wanted: readonly string[],
  given: readonly string[],
  advice: string,
): number[] {
  const find = (name: string, own: number): number => {
    if (given[own] === name) return own;
    if (given.includes(name)) return given.indexOf(name);
    return given.findIndex((other) => other.toLowerCase() === name.toLowerCase());
  };
  const places = wanted.map(find);
  if (!places.includes(-1) && new Set(places).size === places.length) return places;
  const moved = wanted.find((_, own) => ![-1, own].includes(places[own]));
  if (moved === undefined) return wanted.map((_, own) => own);
  throw new InputError(
    `(${given.join(", ")}) and (${wanted.join(", ")}) match neither by name, as the names differ, nor by position, as ${JSON.stringify(moved)} has moved: ${advice}`,
  );
}

/** The rows of a plan, with their columns and nested fields in the order of the target's. */
export function inOrderOf(target: StructType, plan: Plan, schema: StructType): Plan {
  const columns = orderedFields(target, schema, attribute)?.map(({ name, node }): Expression =>
    node.kind === "attribute" ? node : { kind: "alias", child: node, names: [name] },
  );
  return columns ? createPlan({ kind: "project", columns }, plan) : plan;
}

/** A union, intersection or difference, whose right side takes the order of its left. */
export function setPlan(
  analyzer: Analyzer,
  operation: { set: SetKind; all: boolean },
  left: Plan,
  right: Plan,
): Plan {
  const combine = (ordered: Plan): Plan => createPlan({ kind: "set", ...operation }, left, ordered);
  if (readsOuterFrame([left, right])) {
    // Such a side has no schema outside its subquery, so a union with no rows does the ordering.
    const noRows = createPlan({ kind: "filter", condition: literalNode(false) }, left);
    return combine(createPlan(UNION_BY_NAME, noRows, right));
  }
  const ordered = deferredPlan(
    async (options) => {
      // The first of a chain of unions sets the order, and asking for its schema alone is far cheaper.
      const [first, own] = await Promise.all(
        [firstOfChain(left), right].map(
          async (side) => schemaOfLocalRows(side) ?? analyzer.schema(side, options),
        ),
      );
      const isTypeless = /\bvoid\b/.test(toDdl(first));
      return inOrderOf(isTypeless ? await analyzer.schema(left, options) : first, right, own);
    },
    { from: [right] },
  );
  return combine(ordered);
}

/** The frame in which `isin` seeks these fields, with its columns in their order. */
export function soughtIn(analyzer: Analyzer, sought: readonly Expression[], plan: Plan): Plan {
  const names = sought.flatMap((node) => sourceName(node) ?? []);
  if (names.length < Math.max(2, sought.length) || readsOuterFrame([plan])) return plan;
  const build = async (options: ActionOptions): Promise<Plan> => {
    const schema = await analyzer.schema(plan, options);
    // Only the names count.
    const fields = names.map((name) => ({ name, type: T.string }));
    return inOrderOf(T.struct(fields), plan, schema);
  };
  // A subquery names its frame by an id, which must not change as the plan is settled.
  return passThrough(deferredPlan(build, { from: [plan] }));
}

const UNION_BY_NAME = { kind: "set", set: "union", all: true, byName: true } as const;

function firstOfChain(plan: Plan): Plan {
  while (plan.operation.kind === "set" && !plan.operation.allowMissing) plan = plan.inputs[0];
  return plan;
}

/** The fields in the target's order, or `undefined` if they are in it already, at every depth. */
function orderedFields(
  target: StructType,
  { fields }: StructType,
  fieldNamed: (name: string) => Expression,
): { name: string; node: Expression }[] | undefined {
  // Spark has its own error for another number of fields.
  if (target.fields.length !== fields.length) return undefined;
  const [wanted, given] = [target.fields, fields].map((list) => list.map(({ name }) => name));
  const places = placesOf(wanted, given, "give both the same names");
  const ordered = places.map((place, at) => {
    const { name, type } = fields[place];
    const plain = fieldNamed(name);
    const node = orderedValue(target.fields[at].type, type, plain);
    return { name, node, isChanged: place !== at || node !== plain };
  });
  return ordered.some(({ isChanged }) => isChanged) ? ordered : undefined;
}

/** The same node, unless a struct inside it is in another order than the target's. */
export function orderedValue(target: DataType, type: DataType, node: Expression): Expression {
  if (target.kind === "struct" && type.kind === "struct") {
    const fields = orderedFields(target, type, (name) => ({
      kind: "extract",
      child: node,
      key: literalNode(name),
    }));
    if (!fields) return node;
    const struct = callNode(
      "named_struct",
      ...fields.flatMap((field) => [literalNode(field.name), field.node]),
    );
    return type.nullable ? callNode("when", callNode("isnotnull", node), struct) : struct;
  }
  if (target.kind === "array" && type.kind === "array") {
    return orderedItems("transform", node, 0, target.element, type.element);
  }
  if (target.kind === "map" && type.kind === "map") {
    const byKey = orderedItems("transform_keys", node, 0, target.key, type.key);
    return orderedItems("transform_values", byKey, 1, target.value, type.value);
  }
  return node;
}

/** Applies a function whose lambda gets two variables, of which the item is the one at `place`. */
function orderedItems(
  name: string,
  collection: Expression,
  place: number,
  target: DataType,
  type: DataType,
): Expression {
  // A lambda inside may hide these names, as it reads nothing but its own item.
  const variables = ["_first", "_second"];
  const item = { kind: "variable", name: variables[place] } as const;
  const body = orderedValue(target, type, item);
  return body === item
    ? collection
    : callNode(name, collection, { kind: "lambda", variables, body });
}
