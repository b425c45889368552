import type { RecordBatch, Table, Vector } from "apache-arrow";
import { InputError } from "../../common/input-error.js";
import { attribute } from "../column/builders.js";
import { literalNode } from "../column/literal.js";
import type { DataFrame } from "../frame/dataframe.js";
import { deferredPlan } from "../plan/deferred.js";
import { callNode, toSortNode, type Expression } from "../plan/expression.js";
import type { Grouping } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { T, toStruct } from "../types/index.js";
import type { AnySchema, InputValue, SchemaInput, StructType } from "../types/index.js";
import { NodeFunction, type FunctionOptions } from "./node-function.js";
import type { Form } from "./task.js";

/** What a function of partitions gives: it is a generator, or returns an array. */
export type Produced<Item> = AsyncIterable<Item> | Iterable<Item> | PromiseLike<Iterable<Item>>;

/** A batch of results: Arrow's own, or for each column an array, a typed array or a vector. */
export type OutputBatch<R extends AnySchema> =
  RecordBatch | Table | { readonly [K in keyof R]: ArrayLike<InputValue<R[K]>> | Vector };

const WHOLE_ROW = callNode("struct", { kind: "star" });

/** A function that gives rows of a schema. */
export function rowFunction(
  form: Form,
  schema: unknown,
  fn: unknown,
  options: FunctionOptions<unknown> = {},
): NodeFunction {
  const returns = toStruct(schema as SchemaInput);
  if (returns.fields.length === 0 || Object.keys(returns.byName).length < returns.fields.length) {
    throw new InputError("A function's schema needs one or more columns, with different names");
  }
  return new NodeFunction(form, fn, returns, options);
}

export function partitionsPlan(frame: DataFrame, code: NodeFunction): Plan {
  return deferredPlan(
    async (options) => {
      await code.build();
      return mapped(frame.plan, WHOLE_ROW, await frame.schema(options), code);
    },
    { from: [frame.plan] },
  );
}

/**
 * A window brings each group together and numbers its rows. So it is Spark that decides which keys
 * are equal, as in `agg`, and only a group's first row carries the key.
 */
export function groupsPlan(frame: DataFrame, grouping: Grouping, code: NodeFunction): Plan {
  if (grouping.by !== "groupBy" || grouping.pivot) {
    throw new InputError("mapGroups must directly follow groupBy");
  }
  const keyed = frame.derive({ kind: "project", columns: [...grouping.keys, aliased(WHOLE_ROW)] });
  return deferredPlan(
    async (options) => {
      await code.build();
      if (await frame.isStreaming(options)) {
        throw new InputError(
          "A stream's groups never end. Use mapGroups on each batch, in foreachBatch",
        );
      }
      const { fields } = await keyed.schema(options);
      const names = fields.slice(0, -1).map((_, index) => `key${index}`);
      const keys = names.map((name) => attribute(name));
      const window = { partitionBy: keys, orderBy: [toSortNode(literalNode(0))] };
      const place: Expression = { kind: "window", child: callNode("row_number"), window };
      const key = callNode(
        "when",
        callNode("==", place, literalNode(1)),
        callNode("struct", ...keys),
      );
      const schema = T.struct({
        key: T.struct(fields.slice(0, -1)),
        row: fields[names.length].type,
      });
      const renamed = createPlan({ kind: "toDF", names: [...names, "row"] }, keyed.plan);
      return mapped(renamed, callNode("struct", key, attribute("row")), schema, code);
    },
    { from: [frame.plan] },
  );
}

function mapped(input: Plan, row: Expression, schema: StructType, code: NodeFunction): Plan {
  const rows = createPlan({ kind: "project", columns: [aliased(row)] }, input);
  const call = { kind: "nodeCall", code, schema, args: [attribute("row")] } as const;
  return createPlan({ kind: "mapInNode", call }, rows);
}

function aliased(child: Expression): Expression {
  return { kind: "alias", child, names: ["row"] };
}
