import type { ActionOptions } from "../../connect/index.js";
import { compileType } from "../compiler/data-type.js";
import type { CatalogRequest } from "../compiler/messages.js";
import { mergeOptions, resolvePath, type SourceOptions } from "../io/options.js";
import { createPlan } from "../plan/plan.js";
import { toStorageLevel, type StorageLevel, type StorageLevelName } from "../plan/storage-level.js";
import { quoteName, toStruct, type SchemaInput } from "../types/index.js";
import type * as Info from "./catalog-records.js";
import { requireVersion } from "./require-version.js";
import type { SparkSession } from "./spark-session.js";
import { GLOBAL_VIEWS } from "./temp-views.js";

export interface NewTableOptions extends ActionOptions {
  /** With a path, the table is external: dropping it leaves the files. */
  path?: string;
  source?: string;
  schema?: SchemaInput;
  description?: string;
  options?: SourceOptions;
}

interface DropOptions extends ActionOptions {
  /** Does nothing, rather than fail, when there is no such thing. */
  ifExists?: boolean;
}

const SINCE_4_2 = new Set<CatalogRequest["case"]>([
  "analyzeTable",
  "createDatabase",
  "dropDatabase",
  "dropTable",
  "dropView",
  "getCreateTableString",
  "getTableProperties",
  "listPartitions",
  "listViews",
  "truncateTable",
]);

/** Databases, tables and functions. Names are SQL names, and a pattern may hold `*` and `|`. */
export class Catalog {
  /** @internal Use `SparkSession.catalog`. */
  constructor(private readonly session: SparkSession) {}

  /**
   * The catalog in which names are looked up.
   * @example
   * const name = await spark.catalog.currentCatalog();
   */
  currentCatalog(options?: ActionOptions): Promise<string> {
    return this.scalar({ case: "currentCatalog", value: {} }, options);
  }

  /**
   * Chooses the catalog in which this session looks names up.
   * @example
   * await spark.catalog.setCurrentCatalog("lake");
   */
  setCurrentCatalog(catalogName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "setCurrentCatalog", value: { catalogName } }, options);
  }

  /**
   * The catalogs that the session knows.
   * @example
   * const catalogs = await spark.catalog.listCatalogs();
   */
  listCatalogs(pattern?: string, options?: ActionOptions): Promise<Info.CatalogInfo[]> {
    return this.rows({ case: "listCatalogs", value: { pattern } }, options);
  }

  /**
   * The database in which names are looked up.
   * @example
   * const name = await spark.catalog.currentDatabase();
   */
  currentDatabase(options?: ActionOptions): Promise<string> {
    return this.scalar({ case: "currentDatabase", value: {} }, options);
  }

  /**
   * Chooses the database in which this session looks names up.
   * @example
   * await spark.catalog.setCurrentDatabase("shop");
   */
  setCurrentDatabase(dbName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "setCurrentDatabase", value: { dbName } }, options);
  }

  /**
   * The databases of the current catalog.
   * @example
   * const databases = await spark.catalog.listDatabases("shop*");
   */
  listDatabases(pattern?: string, options?: ActionOptions): Promise<Info.DatabaseInfo[]> {
    return this.rows({ case: "listDatabases", value: { pattern } }, options);
  }

  /**
   * Describes a database, and fails if there is none.
   * @example
   * const { locationUri } = await spark.catalog.getDatabase("shop");
   */
  getDatabase(dbName: string, options?: ActionOptions): Promise<Info.DatabaseInfo> {
    return this.row({ case: "getDatabase", value: { dbName } }, options);
  }

  /**
   * Whether there is such a database.
   * @example
   * const exists = await spark.catalog.databaseExists("shop");
   */
  databaseExists(dbName: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "databaseExists", value: { dbName } }, options);
  }

  /**
   * The tables and views of a database, and the temporary views.
   * @example
   * const tables = await spark.catalog.listTables("shop");
   */
  listTables(
    dbName?: string,
    pattern?: string,
    options?: ActionOptions,
  ): Promise<Info.TableInfo[]> {
    return this.rows({ case: "listTables", value: { dbName, pattern } }, options);
  }

  /**
   * Describes a table or a view, and fails if there is none.
   * @example
   * const { tableType } = await spark.catalog.getTable("shop.sales");
   */
  getTable(tableName: string, options?: ActionOptions): Promise<Info.TableInfo> {
    return this.row({ case: "getTable", value: { tableName } }, options);
  }

  /**
   * Whether there is such a table or view.
   * @example
   * const exists = await spark.catalog.tableExists("shop.sales");
   */
  tableExists(tableName: string, dbName?: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "tableExists", value: { tableName, dbName } }, options);
  }

  /**
   * The columns of a table or a view.
   * @example
   * const columns = await spark.catalog.listColumns("shop.sales");
   */
  listColumns(
    tableName: string,
    dbName?: string,
    options?: ActionOptions,
  ): Promise<Info.ColumnInfo[]> {
    return this.rows({ case: "listColumns", value: { tableName, dbName } }, options);
  }

  /**
   * The functions of a database, and the built-in and temporary ones.
   * @example
   * const functions = await spark.catalog.listFunctions("default", "array_*");
   */
  listFunctions(
    dbName?: string,
    pattern?: string,
    options?: ActionOptions,
  ): Promise<Info.FunctionInfo[]> {
    return this.rows({ case: "listFunctions", value: { dbName, pattern } }, options);
  }

  /**
   * Describes a function, and fails if there is none.
   * @example
   * const { description } = await spark.catalog.getFunction("upper");
   */
  getFunction(functionName: string, options?: ActionOptions): Promise<Info.FunctionInfo> {
    return this.row({ case: "getFunction", value: { functionName } }, options);
  }

  /**
   * Whether there is such a function.
   * @example
   * const exists = await spark.catalog.functionExists("mask_id");
   */
  functionExists(functionName: string, dbName?: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "functionExists", value: { functionName, dbName } }, options);
  }

  /**
   * Makes an empty table, or one over the files at a path.
   * @example
   * await spark.catalog.createTable("sales", { source: "parquet", path: "hdfs:///sales" });
   */
  async createTable(tableName: string, settings: NewTableOptions = {}): Promise<void> {
    const { source, description } = settings;
    const path = settings.path && resolvePath(settings.path, this.session.workingFolder);
    const schema = settings.schema && compileType(toStruct(settings.schema));
    const options = mergeOptions({}, settings.options);
    const value = { tableName, path, source, description, schema, options };
    // The answer is the table's rows, which nobody has asked for.
    const created = createPlan({ kind: "catalog", request: { case: "createTable", value } });
    await this.session.runner.rows(createPlan({ kind: "limit", count: 0 }, created), settings);
  }

  /**
   * Drops a temporary view, and resolves to whether it existed.
   * @example
   * await spark.catalog.dropTempView("sales");
   */
  dropTempView(viewName: string, options?: ActionOptions): Promise<boolean> {
    return this.drop(quoteName(viewName), () =>
      this.scalar({ case: "dropTempView", value: { viewName } }, options),
    );
  }

  /**
   * Drops a global temporary view, and resolves to whether it existed.
   * @example
   * await spark.catalog.dropGlobalTempView("sales");
   */
  dropGlobalTempView(viewName: string, options?: ActionOptions): Promise<boolean> {
    return this.drop(`${GLOBAL_VIEWS}.${quoteName(viewName)}`, () =>
      this.scalar({ case: "dropGlobalTempView", value: { viewName } }, options),
    );
  }

  /**
   * Whether a table or a view is cached.
   * @example
   * const isCached = await spark.catalog.isCached("sales");
   */
  isCached(tableName: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "isCached", value: { tableName } }, options);
  }

  /**
   * Has the next action on a table cache its rows.
   * @example
   * await spark.catalog.cacheTable("sales", "MEMORY_ONLY");
   */
  async cacheTable(
    tableName: string,
    level?: StorageLevel | StorageLevelName,
    options?: ActionOptions,
  ): Promise<void> {
    await this.run(
      {
        case: "cacheTable",
        value: { tableName, storageLevel: toStorageLevel(level) },
      },
      options,
    );
  }

  /**
   * Frees the cached rows of a table.
   * @example
   * await spark.catalog.uncacheTable("sales");
   */
  uncacheTable(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "uncacheTable", value: { tableName } }, options);
  }

  /**
   * Drops every cache on the server, those of other sessions too.
   * @example
   * await spark.catalog.clearCache();
   */
  clearCache(options?: ActionOptions): Promise<void> {
    return this.run({ case: "clearCache", value: {} }, options);
  }

  /**
   * Forgets what is cached of a table whose files have changed.
   * @example
   * await spark.catalog.refreshTable("sales");
   */
  refreshTable(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "refreshTable", value: { tableName } }, options);
  }

  /**
   * Forgets what is cached of every frame that reads a path.
   * @example
   * await spark.catalog.refreshByPath("hdfs:///sales");
   */
  async refreshByPath(location: string, options?: ActionOptions): Promise<void> {
    const path = resolvePath(location, this.session.workingFolder);
    await this.run({ case: "refreshByPath", value: { path } }, options);
  }

  /**
   * Adds the partitions that are in a table's folder to the catalog.
   * @example
   * await spark.catalog.recoverPartitions("sales");
   */
  recoverPartitions(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "recoverPartitions", value: { tableName } }, options);
  }

  /**
   * Makes a database. Needs Spark 4.2.
   * @example
   * await spark.catalog.createDatabase("shop", { ifNotExists: true });
   */
  async createDatabase(
    dbName: string,
    {
      ifNotExists,
      properties,
      ...options
    }: ActionOptions & { ifNotExists?: boolean; properties?: Record<string, string> } = {},
  ): Promise<void> {
    await this.run({ case: "createDatabase", value: { dbName, ifNotExists, properties } }, options);
  }

  /**
   * Drops a database, and with `cascade` its tables. Needs Spark 4.2.
   * @example
   * await spark.catalog.dropDatabase("shop", { cascade: true });
   */
  async dropDatabase(
    dbName: string,
    { ifExists, cascade, ...options }: DropOptions & { cascade?: boolean } = {},
  ): Promise<void> {
    await this.run({ case: "dropDatabase", value: { dbName, ifExists, cascade } }, options);
  }

  /**
   * Drops a table, and with `purge` skips the trash. Needs Spark 4.2.
   * @example
   * await spark.catalog.dropTable("shop.sales", { ifExists: true });
   */
  async dropTable(
    tableName: string,
    { ifExists, purge, ...options }: DropOptions & { purge?: boolean } = {},
  ): Promise<void> {
    await this.drop(tableName, () =>
      this.run({ case: "dropTable", value: { tableName, ifExists, purge } }, options),
    );
  }

  /**
   * Drops a view that is stored in the catalog. Needs Spark 4.2.
   * @example
   * await spark.catalog.dropView("shop.recent");
   */
  async dropView(viewName: string, { ifExists, ...options }: DropOptions = {}): Promise<void> {
    await this.drop(viewName, () =>
      this.run({ case: "dropView", value: { viewName, ifExists } }, options),
    );
  }

  /**
   * Deletes every row of a table. Needs Spark 4.2.
   * @example
   * await spark.catalog.truncateTable("shop.sales");
   */
  truncateTable(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "truncateTable", value: { tableName } }, options);
  }

  /**
   * Gathers a table's statistics, or with `noScan` only its size. Needs Spark 4.2.
   * @example
   * await spark.catalog.analyzeTable("shop.sales");
   */
  async analyzeTable(
    tableName: string,
    { noScan, ...options }: ActionOptions & { noScan?: boolean } = {},
  ): Promise<void> {
    await this.run({ case: "analyzeTable", value: { tableName, noScan } }, options);
  }

  /**
   * The views of a database. Needs Spark 4.2.
   * @example
   * const views = await spark.catalog.listViews("shop");
   */
  async listViews(
    dbName?: string,
    pattern?: string,
    options?: ActionOptions,
  ): Promise<Info.TableInfo[]> {
    // The server ignores a pattern that comes without a database.
    if (pattern !== undefined) dbName ??= await this.currentDatabase(options);
    return this.rows({ case: "listViews", value: { dbName, pattern } }, options);
  }

  /**
   * The partitions of a table, each like "day=7". Needs Spark 4.2.
   * @example
   * const partitions = await spark.catalog.listPartitions("shop.sales");
   */
  listPartitions(tableName: string, options?: ActionOptions): Promise<{ partition: string }[]> {
    return this.rows({ case: "listPartitions", value: { tableName } }, options);
  }

  /**
   * The properties of a table. Needs Spark 4.2.
   * @example
   * const properties = await spark.catalog.getTableProperties("shop.sales");
   */
  async getTableProperties(
    tableName: string,
    options?: ActionOptions,
  ): Promise<Record<string, string>> {
    const rows = await this.rows<object>(
      { case: "getTableProperties", value: { tableName } },
      options,
    );
    return Object.fromEntries(rows.map((row) => Object.values(row) as [string, string]));
  }

  /**
   * The statement that would make a table again. Needs Spark 4.2.
   * @example
   * const ddl = await spark.catalog.getCreateTableString("shop.sales");
   */
  async getCreateTableString(
    tableName: string,
    { asSerde, ...options }: ActionOptions & { asSerde?: boolean } = {},
  ): Promise<string> {
    return this.scalar({ case: "getCreateTableString", value: { tableName, asSerde } }, options);
  }

  /** Any way of dropping may hit a temporary view, which the frames made from it must then keep. */
  private drop<Result>(name: string, request: () => Promise<Result>): Promise<Result> {
    return this.session.views.change(name, undefined, request);
  }

  private async rows<R>(request: CatalogRequest, options?: ActionOptions): Promise<R[]> {
    if (SINCE_4_2.has(request.case)) requireVersion(this.session, 2, `catalog.${request.case}`);
    return (await this.session.runner.rows(
      createPlan({ kind: "catalog", request }),
      options,
    )) as R[];
  }

  private async row<R>(request: CatalogRequest, options?: ActionOptions): Promise<R> {
    return (await this.rows<R>(request, options))[0];
  }

  private async scalar<V>(request: CatalogRequest, options?: ActionOptions): Promise<V> {
    return Object.values(await this.row<Record<string, V>>(request, options))[0];
  }

  private async run(request: CatalogRequest, options?: ActionOptions): Promise<void> {
    await this.rows(request, options);
  }
}
