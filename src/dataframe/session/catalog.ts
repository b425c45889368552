import type { ActionOptions } from "../../connect/index.js";
import { compileType } from "../compiler/data-type.js";
import type { CatalogRequest } from "../compiler/messages.js";
import { mergeOptions, resolvePath, type SourceOptions } from "../io/options.js";
import { createPlan } from "../plan/plan.js";
import { toStorageLevel, type StorageLevel, type StorageLevelName } from "../plan/storage-level.js";
import { toStruct, type SchemaInput } from "../types/index.js";
import type * as Info from "./catalog-records.js";
import { requireVersion } from "./require-version.js";
import type { SparkSession } from "./spark-session.js";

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

  currentCatalog(options?: ActionOptions): Promise<string> {
    return this.scalar({ case: "currentCatalog", value: {} }, options);
  }

  setCurrentCatalog(catalogName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "setCurrentCatalog", value: { catalogName } }, options);
  }

  listCatalogs(pattern?: string, options?: ActionOptions): Promise<Info.CatalogInfo[]> {
    return this.rows({ case: "listCatalogs", value: { pattern } }, options);
  }

  currentDatabase(options?: ActionOptions): Promise<string> {
    return this.scalar({ case: "currentDatabase", value: {} }, options);
  }

  setCurrentDatabase(dbName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "setCurrentDatabase", value: { dbName } }, options);
  }

  listDatabases(pattern?: string, options?: ActionOptions): Promise<Info.DatabaseInfo[]> {
    return this.rows({ case: "listDatabases", value: { pattern } }, options);
  }

  getDatabase(dbName: string, options?: ActionOptions): Promise<Info.DatabaseInfo> {
    return this.row({ case: "getDatabase", value: { dbName } }, options);
  }

  databaseExists(dbName: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "databaseExists", value: { dbName } }, options);
  }

  listTables(
    dbName?: string,
    pattern?: string,
    options?: ActionOptions,
  ): Promise<Info.TableInfo[]> {
    return this.rows({ case: "listTables", value: { dbName, pattern } }, options);
  }

  getTable(tableName: string, options?: ActionOptions): Promise<Info.TableInfo> {
    return this.row({ case: "getTable", value: { tableName } }, options);
  }

  tableExists(tableName: string, dbName?: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "tableExists", value: { tableName, dbName } }, options);
  }

  listColumns(
    tableName: string,
    dbName?: string,
    options?: ActionOptions,
  ): Promise<Info.ColumnInfo[]> {
    return this.rows({ case: "listColumns", value: { tableName, dbName } }, options);
  }

  listFunctions(
    dbName?: string,
    pattern?: string,
    options?: ActionOptions,
  ): Promise<Info.FunctionInfo[]> {
    return this.rows({ case: "listFunctions", value: { dbName, pattern } }, options);
  }

  getFunction(functionName: string, options?: ActionOptions): Promise<Info.FunctionInfo> {
    return this.row({ case: "getFunction", value: { functionName } }, options);
  }

  functionExists(functionName: string, dbName?: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "functionExists", value: { functionName, dbName } }, options);
  }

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

  /** Resolves to whether the view existed. */
  dropTempView(viewName: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "dropTempView", value: { viewName } }, options);
  }

  dropGlobalTempView(viewName: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "dropGlobalTempView", value: { viewName } }, options);
  }

  isCached(tableName: string, options?: ActionOptions): Promise<boolean> {
    return this.scalar({ case: "isCached", value: { tableName } }, options);
  }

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

  uncacheTable(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "uncacheTable", value: { tableName } }, options);
  }

  /** Drops every cache on the server, those of other sessions too. */
  clearCache(options?: ActionOptions): Promise<void> {
    return this.run({ case: "clearCache", value: {} }, options);
  }

  refreshTable(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "refreshTable", value: { tableName } }, options);
  }

  async refreshByPath(location: string, options?: ActionOptions): Promise<void> {
    const path = resolvePath(location, this.session.workingFolder);
    await this.run({ case: "refreshByPath", value: { path } }, options);
  }

  recoverPartitions(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "recoverPartitions", value: { tableName } }, options);
  }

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

  async dropDatabase(
    dbName: string,
    { ifExists, cascade, ...options }: DropOptions & { cascade?: boolean } = {},
  ): Promise<void> {
    await this.run({ case: "dropDatabase", value: { dbName, ifExists, cascade } }, options);
  }

  async dropTable(
    tableName: string,
    { ifExists, purge, ...options }: DropOptions & { purge?: boolean } = {},
  ): Promise<void> {
    await this.run({ case: "dropTable", value: { tableName, ifExists, purge } }, options);
  }

  async dropView(viewName: string, { ifExists, ...options }: DropOptions = {}): Promise<void> {
    await this.run({ case: "dropView", value: { viewName, ifExists } }, options);
  }

  truncateTable(tableName: string, options?: ActionOptions): Promise<void> {
    return this.run({ case: "truncateTable", value: { tableName } }, options);
  }

  async analyzeTable(
    tableName: string,
    { noScan, ...options }: ActionOptions & { noScan?: boolean } = {},
  ): Promise<void> {
    await this.run({ case: "analyzeTable", value: { tableName, noScan } }, options);
  }

  async listViews(
    dbName?: string,
    pattern?: string,
    options?: ActionOptions,
  ): Promise<Info.TableInfo[]> {
    // The server ignores a pattern that comes without a database.
    if (pattern !== undefined) dbName ??= await this.currentDatabase(options);
    return this.rows({ case: "listViews", value: { dbName, pattern } }, options);
  }

  listPartitions(tableName: string, options?: ActionOptions): Promise<{ partition: string }[]> {
    return this.rows({ case: "listPartitions", value: { tableName } }, options);
  }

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

  async getCreateTableString(
    tableName: string,
    { asSerde, ...options }: ActionOptions & { asSerde?: boolean } = {},
  ): Promise<string> {
    return this.scalar({ case: "getCreateTableString", value: { tableName, asSerde } }, options);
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
