import { InputError } from "../../common/input-error.js";
import type { ActionOptions } from "../../connect/index.js";
import { attribute } from "../column/builders.js";
import { runCallback } from "../column/callback.js";
import type { AnyColumn, Condition } from "../column/index.js";
import { aliasNodes, columnsAt, columnsOf, conditionNode } from "../frame/arguments.js";
import type { DataFrame } from "../frame/dataframe.js";
import { resolveFields } from "../frame/field-paths.js";
import type { MergeCase, MergeClause, MergeSettings } from "../plan/command.js";
import { quoteName, type AnySchema } from "../types/index.js";
import type { ColumnName, Columns } from "../typing/schema.js";

/** A value, or a callback that makes it from the columns of the frame and of the table. */
type FromBoth<S extends AnySchema, Target extends AnySchema, V> =
  V | ((source: Columns<S>, target: Columns<Target>) => V);

/** A boolean column, or a condition in SQL. */
export type MergeCondition<S extends AnySchema, Target extends AnySchema> = FromBoth<
  S,
  Target,
  Condition | string
>;

/** New values by the names of the table's columns. */
type Assignments<S extends AnySchema, Target extends AnySchema> = FromBoth<
  S,
  Target,
  Readonly<Partial<Record<ColumnName<Target>, AnyColumn>>>
>;

/** What can be done with the rows that a clause of a merge picks. */
interface MergeActions<S extends AnySchema, Target extends AnySchema> {
  /**
   * Sets some columns of the table's row.
   * @example
   * merge.whenMatched().update((source, target) => ({ spend: target.spend.plus(source.spend) }));
   */
  update(values: Assignments<S, Target>): MergeIntoWriter<S, Target>;
  /**
   * Sets each column of the table's row to the frame's column of that name.
   * @example
   * merge.whenMatched().updateAll();
   */
  updateAll(): MergeIntoWriter<S, Target>;
  /**
   * Adds a row with these values.
   * @example
   * merge.whenNotMatched().insert((source) => ({ id: source.id, visits: F.lit(0) }));
   */
  insert(values: Assignments<S, Target>): MergeIntoWriter<S, Target>;
  /**
   * Adds the frame's row, matching columns by name.
   * @example
   * merge.whenNotMatched().insertAll();
   */
  insertAll(): MergeIntoWriter<S, Target>;
  /**
   * Deletes the table's row.
   * @example
   * merge.whenNotMatchedBySource().delete();
   */
  delete(): MergeIntoWriter<S, Target>;
}

/** Merges a frame of schema `S` into a table of schema `Target`. Each clause returns a new writer. */
export class MergeIntoWriter<
  S extends AnySchema = AnySchema,
  Target extends AnySchema = AnySchema,
> {
  private constructor(
    private readonly frame: DataFrame,
    private readonly settings: MergeSettings,
  ) {}

  /** @internal Use `DataFrame.mergeInto`. */
  static start<S extends AnySchema, Target extends AnySchema>(
    frame: DataFrame,
    table: string,
    on: unknown,
  ): MergeIntoWriter<S, Target> {
    const condition = conditionNode(evaluateBoth(on, frame, table));
    return new MergeIntoWriter(frame, { table, condition, clauses: [], evolveSchema: false });
  }

  /**
   * Starts a clause for the rows that both have. The first clause that fits a row applies.
   * @example
   * merge.whenMatched((source) => source.visits.eq(0)).delete();
   */
  whenMatched(
    condition?: MergeCondition<S, Target>,
  ): Pick<MergeActions<S, Target>, "update" | "updateAll" | "delete"> {
    return this.actions("matched", condition);
  }

  /**
   * Starts a clause for the rows that only the frame has.
   * @example
   * merge.whenNotMatched().insertAll();
   */
  whenNotMatched(
    condition?: MergeCondition<S, Target>,
  ): Pick<MergeActions<S, Target>, "insert" | "insertAll"> {
    return this.actions("notMatched", condition);
  }

  /**
   * Starts a clause for the rows that only the table has.
   * @example
   * merge.whenNotMatchedBySource().update({ visits: F.lit(0) });
   */
  whenNotMatchedBySource(
    condition?: MergeCondition<S, Target>,
  ): Pick<MergeActions<S, Target>, "update" | "delete"> {
    return this.actions("notMatchedBySource", condition);
  }

  /**
   * Lets the table gain the columns that only the frame has.
   * @example
   * merge.withSchemaEvolution().whenMatched().updateAll();
   */
  withSchemaEvolution(): MergeIntoWriter<S, Target> {
    return new MergeIntoWriter(this.frame, { ...this.settings, evolveSchema: true });
  }

  /**
   * Runs the merge.
   * @example
   * await merge.whenMatched().updateAll().merge();
   */
  async merge(options?: ActionOptions): Promise<void> {
    const { frame, settings } = this;
    if (settings.clauses.length === 0) {
      throw new InputError("A merge needs a clause, such as whenMatched().updateAll()");
    }
    const session = frame.sparkSession;
    const sides = [frame.plan, session.table(settings.table).plan];
    const resolved = await resolveFields(settings, sides, session.analyzer, options ?? {});
    await session.runner.command({ kind: "merge", input: frame.plan, settings: resolved }, options);
  }

  private actions(rows: MergeCase, when: unknown): MergeActions<S, Target> {
    const { frame, settings } = this;
    const evaluate = (argument: unknown): unknown => evaluateBoth(argument, frame, settings.table);
    const condition = when === undefined ? undefined : conditionNode(evaluate(when));
    const add = (
      action: MergeClause["action"],
      values: unknown = {},
    ): MergeIntoWriter<S, Target> => {
      const assignments = aliasNodes(evaluate(values)).map(
        ({ names, child }) => [attribute(names[0]), child] as const,
      );
      const clauses = [...settings.clauses, { rows, action, condition, assignments }];
      return new MergeIntoWriter(frame, { ...settings, clauses });
    };
    return {
      update: (values) => add("update", values),
      updateAll: () => add("updateAll"),
      insert: (values) => add("insert", values),
      insertAll: () => add("insertAll"),
      delete: () => add("delete"),
    };
  }
}

function evaluateBoth(argument: unknown, frame: DataFrame, table: string): unknown {
  if (typeof argument !== "function") return argument;
  const target = columnsAt((name) => ({ kind: "attribute", path: `${table}.${quoteName(name)}` }));
  return runCallback(argument, [columnsOf(frame.plan.id), target]);
}
