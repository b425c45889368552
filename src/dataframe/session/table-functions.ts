import { toExpression, type Column, type ColumnOf, type Operand } from "../column/index.js";
import { DataFrame } from "../frame/dataframe.js";
import type { Exploded, Inlined, Numbered, TextColumns } from "../functions/define/generated.js";
import type { ArrayInput, MapInput } from "../functions/define/inputs.js";
import type { ElementOf } from "../functions/define/results.js";
import { createPlan } from "../plan/plan.js";
import type { ScalarType, Schema } from "../types/index.js";
import type { Selected } from "../typing/selection.js";
import type { SparkSession } from "./spark-session.js";

/** The frame that holds a generator's columns. */
type Rows<Generator> = DataFrame<Selected<Schema, Generator>>;

// There is no frame whose column a string could name.
type List = Exclude<ArrayInput, string>;
type Collection = Exclude<ArrayInput | MapInput, string>;

type Text<N extends boolean = boolean> = ScalarType<"string", N>;

type VariantEntries<Outer extends boolean> = DataFrame<{
  pos: ScalarType<"int", Outer>;
  key: Text;
  value: ScalarType<"variant", Outer>;
}>;

type Collations = DataFrame<
  Record<
    "CATALOG" | "SCHEMA" | "NAME" | "ACCENT_SENSITIVITY" | "CASE_SENSITIVITY" | "PAD_ATTRIBUTE",
    Text<false>
  > &
    Record<"LANGUAGE" | "COUNTRY" | "ICU_VERSION", Text>
>;

/** Functions that give a table. In a `lateralJoin`, their arguments may be outer columns. */
export class TableValuedFunctions {
  /** @internal Use `SparkSession.tvf`. */
  constructor(private readonly session: SparkSession) {}

  get range(): SparkSession["range"] {
    return this.session.range.bind(this.session);
  }

  explode<A extends Collection>(items: A): Rows<Exploded<A, false>> {
    return this.frame("explode", [items]);
  }

  explode_outer<A extends Collection>(items: A): Rows<Exploded<A, boolean>> {
    return this.frame("explode_outer", [items]);
  }

  posexplode<A extends Collection>(items: A): Rows<Column<Numbered<A, false>>> {
    return this.frame("posexplode", [items]);
  }

  posexplode_outer<A extends Collection>(items: A): Rows<Column<Numbered<A, boolean>>> {
    return this.frame("posexplode_outer", [items]);
  }

  inline<A extends List>(structs: A): Rows<Column<Inlined<ElementOf<A>, false>>> {
    return this.frame("inline", [structs]);
  }

  inline_outer<A extends List>(structs: A): Rows<Column<Inlined<ElementOf<A>, boolean>>> {
    return this.frame("inline_outer", [structs]);
  }

  json_tuple<Keys extends string[]>(
    json: ColumnOf<"string"> | string,
    ...keys: Keys
  ): Rows<Column<TextColumns<Keys>>> {
    return this.frame("json_tuple", [json, ...keys]);
  }

  stack(rows: number, ...values: Operand[]): DataFrame {
    return this.frame("stack", [rows, ...values]);
  }

  variant_explode(variant: ColumnOf<"variant">): VariantEntries<false> {
    return this.frame("variant_explode", [variant]);
  }

  variant_explode_outer(variant: ColumnOf<"variant">): VariantEntries<boolean> {
    return this.frame("variant_explode_outer", [variant]);
  }

  collations(): Collations {
    return this.frame("collations", []);
  }

  sql_keywords(): DataFrame<{ keyword: Text<false>; reserved: ScalarType<"boolean", false> }> {
    return this.frame("sql_keywords", []);
  }

  call(name: string, ...args: Operand[]): DataFrame {
    return this.frame(name, args);
  }

  /** The result fits every schema, so each method's signature gives its own. */
  private frame(name: string, args: readonly unknown[]): never {
    const plan = createPlan({ kind: "tableFunction", name, args: args.map(toExpression) });
    return new DataFrame(this.session, plan).build(plan) as never;
  }
}
