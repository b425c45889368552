import type { ActionOptions } from "../../connect/index.js";
import { conditionNode, selectionNodes } from "../frame/arguments.js";
import type { DataFrame } from "../frame/dataframe.js";
import type { TableWriteMode, TableWriteSettings } from "../plan/command.js";
import type { Expression } from "../plan/expression.js";
import type { AnySchema } from "../types/index.js";
import type { ColumnName } from "../typing/schema.js";
import type { ColumnList, Filter } from "../typing/selection.js";
import { mergeOptions, type OptionValue, type SourceOptions } from "./options.js";

/** Writes to a table of a catalog, matching columns by name. Each setting returns a new writer. */
export class DataFrameWriterV2<S extends AnySchema = AnySchema> {
  /** @internal Use `DataFrame.writeTo`. */
  constructor(
    private readonly frame: DataFrame,
    private readonly settings: TableWriteSettings,
  ) {}

  /**
   * The format of a new table, such as "parquet" or "iceberg".
   * @example
   * await sales.writeTo("shop.sales").using("iceberg").create();
   */
  using(provider: string): DataFrameWriterV2<S> {
    return this.with({ provider });
  }

  /**
   * Sets an option of the write.
   * @example
   * await sales.writeTo("shop.sales").option("compression", "zstd").append();
   */
  option(name: string, value: OptionValue): DataFrameWriterV2<S> {
    return this.options({ [name]: value });
  }

  /**
   * Sets several options of the write.
   * @example
   * await sales.writeTo("shop.sales").options({ compression: "zstd" }).append();
   */
  options(added: SourceOptions): DataFrameWriterV2<S> {
    return this.with({ options: mergeOptions(this.settings.options, added) });
  }

  /**
   * Sets a property of a new table.
   * @example
   * await sales.writeTo("shop.sales").tableProperty("team", "retail").create();
   */
  tableProperty(name: string, value: string): DataFrameWriterV2<S> {
    return this.with({ properties: { ...this.settings.properties, [name]: value } });
  }

  /**
   * Partitions a new table by columns, or by transforms of them such as `days`.
   * @example
   * await sales.writeTo("shop.sales").partitionedBy(F.partitioning.days("day")).create();
   */
  partitionedBy(...keys: ColumnList<S>[]): DataFrameWriterV2<S> {
    return this.with({ partitionBy: selectionNodes(keys) });
  }

  /**
   * Has a new table keep rows that are alike in these columns together.
   * @example
   * await sales.writeTo("shop.sales").clusterBy("region").create();
   */
  clusterBy(...names: ColumnName<S>[]): DataFrameWriterV2<S> {
    return this.with({ clusterBy: names });
  }

  /**
   * Makes the table from the rows, and fails if it exists.
   * @example
   * await sales.writeTo("shop.sales").create();
   */
  create(options?: ActionOptions): Promise<void> {
    return this.run("create", options);
  }

  /**
   * Replaces the table, schema and all, and fails if there is none.
   * @example
   * await sales.writeTo("shop.sales").replace();
   */
  replace(options?: ActionOptions): Promise<void> {
    return this.run("replace", options);
  }

  /**
   * Makes the table from the rows, in place of any of that name.
   * @example
   * await sales.writeTo("shop.sales").createOrReplace();
   */
  createOrReplace(options?: ActionOptions): Promise<void> {
    return this.run("createOrReplace", options);
  }

  /**
   * Adds the rows to the table.
   * @example
   * await sales.writeTo("shop.sales").append();
   */
  append(options?: ActionOptions): Promise<void> {
    return this.run("append", options);
  }

  /**
   * Replaces the table's rows that meet the condition.
   * @example
   * await sales.writeTo("shop.sales").overwrite((c) => c.region.eq("north"));
   */
  async overwrite(condition: Filter<S>, options?: ActionOptions): Promise<void> {
    await this.run("overwrite", options, conditionNode(condition));
  }

  /**
   * Replaces each partition for which the frame has a row.
   * @example
   * await sales.writeTo("shop.sales").overwritePartitions();
   */
  overwritePartitions(options?: ActionOptions): Promise<void> {
    return this.run("overwritePartitions", options);
  }

  private with(changes: Partial<TableWriteSettings>): DataFrameWriterV2<S> {
    return new DataFrameWriterV2(this.frame, { ...this.settings, ...changes });
  }

  private async run(
    mode: TableWriteMode,
    options?: ActionOptions,
    condition?: Expression,
  ): Promise<void> {
    const { frame, settings } = this;
    await frame.sparkSession.runner.command(
      { kind: "writeTo", input: frame.plan, settings, mode, condition },
      options,
    );
  }
}
