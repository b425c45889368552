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

  /**
   * Another name for `SparkSession.range`.
   * @example
   * spark.tvf.range(10);
   */
  get range(): SparkSession["range"] {
    return this.session.range.bind(this.session);
  }

  /**
   * A row for each element, in `col`, or for each entry, in `key` and `value`.
   * @example
   * spark.tvf.explode(["north", "south"]);
   */
  explode<A extends Collection>(items: A): Rows<Exploded<A, false>> {
    return this.frame("explode", [items]);
  }

  /**
   * Like `explode`, with a row of nulls where there is no element.
   * @example
   * people.lateralJoin((c) => spark.tvf.explode_outer(c.tags.outer()));
   */
  explode_outer<A extends Collection>(items: A): Rows<Exploded<A, boolean>> {
    return this.frame("explode_outer", [items]);
  }

  /**
   * Like `explode`, with the position, from 0, in `pos`.
   * @example
   * spark.tvf.posexplode(["north", "south"]);
   */
  posexplode<A extends Collection>(items: A): Rows<Column<Numbered<A, false>>> {
    return this.frame("posexplode", [items]);
  }

  /**
   * Like `posexplode`, with a row of nulls where there is no element.
   * @example
   * people.lateralJoin((c) => spark.tvf.posexplode_outer(c.tags.outer()));
   */
  posexplode_outer<A extends Collection>(items: A): Rows<Column<Numbered<A, boolean>>> {
    return this.frame("posexplode_outer", [items]);
  }

  /**
   * A row for each struct in an array, with a column for each field.
   * @example
   * spark.tvf.inline([{ region: "north", size: 3 }]);
   */
  inline<A extends List>(structs: A): Rows<Column<Inlined<ElementOf<A>, false>>> {
    return this.frame("inline", [structs]);
  }

  /**
   * Like `inline`, with a row of nulls where there is no struct.
   * @example
   * people.lateralJoin((c) => spark.tvf.inline_outer(F.array(c.address.outer())));
   */
  inline_outer<A extends List>(structs: A): Rows<Column<Inlined<ElementOf<A>, boolean>>> {
    return this.frame("inline_outer", [structs]);
  }

  /**
   * The values of some keys of a JSON object, in columns `c0`, `c1` and so on.
   * @example
   * spark.tvf.json_tuple('{"a": 1, "b": 2}', "a", "b");
   */
  json_tuple<Keys extends string[]>(
    json: ColumnOf<"string"> | string,
    ...keys: Keys
  ): Rows<Column<TextColumns<Keys>>> {
    return this.frame("json_tuple", [json, ...keys]);
  }

  /**
   * Deals the values into `rows` rows, with columns `col0`, `col1` and so on.
   * @example
   * spark.tvf.stack(2, "north", 1, "south", 2);
   */
  stack(rows: number, ...values: Operand[]): DataFrame {
    return this.frame("stack", [rows, ...values]);
  }

  /**
   * A row for each member of a variant object or array.
   * @example
   * spark.tvf.variant_explode(F.parse_json(F.lit('{"a": 1}')));
   */
  variant_explode(variant: ColumnOf<"variant">): VariantEntries<false> {
    return this.frame("variant_explode", [variant]);
  }

  /**
   * Like `variant_explode`, with a row of nulls where there is no member.
   * @example
   * spark.tvf.variant_explode_outer(F.parse_json(F.lit("[]")));
   */
  variant_explode_outer(variant: ColumnOf<"variant">): VariantEntries<boolean> {
    return this.frame("variant_explode_outer", [variant]);
  }

  /**
   * The collations that the server knows.
   * @example
   * await spark.tvf.collations().show();
   */
  collations(): Collations {
    return this.frame("collations", []);
  }

  /**
   * The keywords of the server's SQL, and whether each is reserved.
   * @example
   * await spark.tvf.sql_keywords().show();
   */
  sql_keywords(): DataFrame<{ keyword: Text<false>; reserved: ScalarType<"boolean", false> }> {
    return this.frame("sql_keywords", []);
  }

  /**
   * Calls any table-valued function that the server knows, yours included.
   * @example
   * spark.tvf.call("sales_in", "north");
   */
  call(name: string, ...args: Operand[]): DataFrame {
    return this.frame(name, args);
  }

  /** The result fits every schema, so each method's signature gives its own. */
  private frame(name: string, args: readonly unknown[]): never {
    const plan = createPlan({ kind: "tableFunction", name, args: args.map(toExpression) });
    return new DataFrame(this.session, plan).build(plan) as never;
  }
}
