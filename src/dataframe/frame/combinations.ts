import { checkChoice, checkCount } from "../checks.js";
import { Column, type AnyColumn } from "../column/index.js";
import type { Expression } from "../plan/expression.js";
import type { SetKind } from "../plan/operation.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { requireVersion } from "../session/require-version.js";
import type { AnySchema, ScalarType } from "../types/index.js";
import type { Joined, JoinOn, JoinType, LateralJoinType } from "../typing/join.js";
import type { Columns } from "../typing/schema.js";
import type { Filter, Given } from "../typing/selection.js";
import type { Merged, SameColumns, Stacked } from "../typing/set.js";
import type { OneColumnOnly, ScalarOf } from "../typing/subquery.js";
import { conditionNode, evaluate, nodeOf } from "./arguments.js";
import { setPlan, soughtIn } from "./by-name.js";
import type { DataFrame } from "./dataframe.js";
import { betweenSides, joinPlan, LATERAL_JOIN_KINDS } from "./join.js";
import { RowOperations } from "./row-operations.js";

/** Stacks or compares the rows of two frames. */
export type SetOperation<S extends AnySchema> = <R extends AnySchema>(
  other: SameColumns<S, R, DataFrame<R>>,
) => DataFrame<Stacked<S, R>>;

/** The part of `DataFrame` that brings two frames together: joins, set operations and subqueries. */
export abstract class Combinations<S extends AnySchema> extends RowOperations<S> {
  /**
   * Joins on names, which the result then has once, or on a condition.
   * @example
   * sales.join(regions, "region", "left");
   * sales.join(people, (sale, person) => sale.id.eq(person.lastSale));
   */
  join<R extends AnySchema, const On extends JoinOn<S, R>, How extends JoinType = "inner">(
    other: DataFrame<R>,
    on: On,
    how?: How,
  ): DataFrame<Joined<S, R, On, How>> {
    return this.build(joinPlan(this.plan, this.planOf(other), on, how ?? "inner"));
  }

  /**
   * Pairs every row with every row of the other frame.
   * @example
   * regions.crossJoin(sales.select("day").distinct());
   */
  crossJoin<R extends AnySchema>(other: DataFrame<R>): DataFrame<Joined<S, R, never, "cross">> {
    return this.on(joinPlan(this.plan, this.planOf(other), undefined, "cross"));
  }

  /**
   * The rows of both frames, duplicates included. Columns and nested fields go by name, or by
   * position if the names differ.
   * @example
   * sales.limit(5).union(sales.where("spend > 100"));
   */
  get union(): SetOperation<S> {
    return this.setOperation({ set: "union", all: true });
  }

  /**
   * Another name for `union`.
   * @example
   * sales.unionAll(sales);
   */
  get unionAll(): SetOperation<S> {
    return this.union;
  }

  /**
   * Like `union`, but never goes by position, and can fill in missing ones with null.
   * @example
   * sales.unionByName(regions, { allowMissingColumns: true });
   */
  unionByName<R extends AnySchema>(
    other: DataFrame<R>,
    options: { allowMissingColumns: boolean },
  ): DataFrame<Merged<S, R>>;
  unionByName<R extends AnySchema>(
    other: SameColumns<S, R, DataFrame<R>>,
  ): DataFrame<Stacked<S, R>>;
  unionByName(other: unknown, options?: { allowMissingColumns: boolean }): DataFrame {
    const allowMissing = options?.allowMissingColumns;
    const union = { kind: "set", set: "union", all: true, byName: true, allowMissing } as const;
    return this.on(createPlan(union, this.plan, this.planOf(other)));
  }

  /**
   * The distinct rows that are in both frames.
   * @example
   * sales.select("region").intersect(regions.select("region"));
   */
  get intersect(): SetOperation<S> {
    return this.setOperation({ set: "intersect", all: false });
  }

  /**
   * The rows that are in both frames, each as often as the frame with fewer has it.
   * @example
   * sales.select("region").intersectAll(regions.select("region"));
   */
  get intersectAll(): SetOperation<S> {
    return this.setOperation({ set: "intersect", all: true });
  }

  /**
   * The distinct rows that are not in the other frame.
   * @example
   * regions.select("region").subtract(sales.select("region"));
   */
  get subtract(): SetOperation<S> {
    return this.setOperation({ set: "except", all: false });
  }

  /**
   * The rows that are left when each row of the other frame takes away one equal row.
   * @example
   * sales.exceptAll(sales.distinct());
   */
  get exceptAll(): SetOperation<S> {
    return this.setOperation({ set: "except", all: true });
  }

  /**
   * Joins each row with a frame that may read the row's columns through `outer`.
   * @example
   * people.lateralJoin((c) => spark.tvf.explode(c.tags.outer()));
   */
  lateralJoin<R extends AnySchema, How extends LateralJoinType = "inner">(
    other: Given<S, DataFrame<R>>,
    on?: Filter<Joined<S, R>>,
    how?: How,
  ): DataFrame<Joined<S, R, never, How>> {
    const join = {
      kind: "lateralJoin",
      how: checkChoice("The join type", how ?? "inner", LATERAL_JOIN_KINDS),
      condition: on === undefined ? undefined : conditionNode(on),
    } as const;
    return this.build(createPlan(join, this.plan, this.planOf(evaluate(other))));
  }

  /**
   * Joins each row with the `count` rows of the other frame that rank best. Needs Spark 4.2.
   * @example
   * sales.nearestByJoin(regions, (a, b) => F.abs(a.visits.minus(b.size)), 3, "exact", "distance");
   */
  nearestByJoin<R extends AnySchema, How extends "inner" | "left" = "inner">(
    other: DataFrame<R>,
    ranking: AnyColumn | ((left: Columns<S>, right: Columns<R>) => AnyColumn),
    count: number,
    mode: "exact" | "approx",
    direction: "distance" | "similarity",
    how?: How,
  ): DataFrame<Joined<S, R, never, How>> {
    requireVersion(this.sparkSession, 2, "nearestByJoin");
    const { sides, value } = betweenSides(this.plan, this.planOf(other), ranking);
    const join = {
      kind: "nearestByJoin",
      how: checkChoice("The join type", how ?? "inner", { inner: "inner", left: "leftouter" }),
      ranking: nodeOf(value),
      count: checkCount("count", count, 1),
      mode,
      direction,
    } as const;
    return this.build(createPlan(join, ...sides));
  }

  /**
   * Sets two projections of one frame side by side. Needs Spark 4.3.
   * @example
   * sales.select("id").zip(sales.select("spend"));
   */
  zip<R extends AnySchema>(other: DataFrame<R>): DataFrame<Joined<S, R>> {
    requireVersion(this.sparkSession, 3, "zip");
    return this.on(createPlan({ kind: "zip" }, this.plan, this.planOf(other)));
  }

  /**
   * The value of a frame of one column and at most one row, as a subquery.
   * @example
   * const mean = sales.agg((c) => ({ mean: F.avg(c.spend) })).scalar();
   * sales.where((c) => c.spend.gt(mean));
   */
  scalar<Seen extends AnySchema = S>(this: OneColumnOnly<Seen>): Column<ScalarOf<Seen>>;
  scalar(): unknown {
    return new Column({ kind: "subquery", use: "scalar", plan: this.plan, sought: [] });
  }

  /**
   * Whether the frame has a row, as a subquery.
   * @example
   * regions.where((r) => sales.where((c) => c.region.eq(r.region.outer())).exists());
   */
  exists(): Column<ScalarType<"boolean", false>> {
    return new Column({ kind: "subquery", use: "exists", plan: this.plan, sought: [] });
  }

  /** @internal The node for `column.isin(frame)`. A struct is sought field by field. */
  holds(column: Expression): Expression {
    requireVersion(this.sparkSession, 1, "isin with a frame");
    const sought = column.kind === "call" && column.name === "struct" ? column.args : [column];
    const plan = soughtIn(this.sparkSession.analyzer, sought, this.plan);
    return { kind: "subquery", use: "in", plan, sought };
  }

  private setOperation(operation: { set: SetKind; all: boolean }): SetOperation<S> {
    return <R extends AnySchema>(other: unknown): DataFrame<R> =>
      this.on(setPlan(this.sparkSession.analyzer, operation, this.plan, this.planOf(other)));
  }

  private planOf(other: unknown): Plan {
    return this.sparkSession.planOf(other);
  }
}
