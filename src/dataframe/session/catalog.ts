import type { ActionOptions } from "../../connect/index.js";
import { compileType } from "../compiler/data-type.js";
import type { CatalogRequest } from "../compiler/messages.js";
import { mergeOptions, resolvePath, type SourceOptions } from "../io/options.js";
import { createPlan } from "../plan/plan.js";
import { toStorageLevel, type StorageLevel, type StorageLevelName } from "../plan/storage-level.js";
import { toStruct, type SchemaInput } from "../types/index.js";
import type * as Info from "./catalog-records.js";
import type { SparkSession } from "./spark-session.js";

export interface NewTableOptions extends ActionOptions {
  /** With a path, the table is external: dropping it leaves the files. */
  path?: string;
  source?: string;
  schema?: SchemaInput;
  description?: string;
  options?: SourceOptions;
}

/** Databases, tables and functions. Names are SQL names, and a pattern may hold `*` and `|`. */
export class Catalog {
  /** @internal Use `SparkSession.catalog`. */
  constructor(private readonly session: SparkSession) {}

  currentCatalog(): Promise<string> {
    return this.scalar({ case: "currentCatalog", value: {} });
  }

  setCurrentCatalog(catalogName: string): Promise<void> {
    return this.run({ case: "setCurrentCatalog", value: { catalogName } });
  }

  listCatalogs(pattern?: string): Promise<Info.CatalogInfo[]> {
    return this.rows({ case: "listCatalogs", value: { pattern } });
  }

  currentDatabase(): Promise<string> {
    return this.scalar({ case: "currentDatabase", value: {} });
  }

  setCurrentDatabase(dbName: string): Promise<void> {
    return this.run({ case: "setCurrentDatabase", value: { dbName } });
  }

  listDatabases(pattern?: string): Promise<Info.DatabaseInfo[]> {
    return this.rows({ case: "listDatabases", value: { pattern } });
  }

  getDatabase(dbName: string): Promise<Info.DatabaseInfo> {
    return this.row({ case: "getDatabase", value: { dbName } });
  }

  databaseExists(dbName: string): Promise<boolean> {
    return this.scalar({ case: "databaseExists", value: { dbName } });
  }

  listTables(dbName?: string, pattern?: string): Promise<Info.TableInfo[]> {
    return this.rows({ case: "listTables", value: { dbName, pattern } });
  }

  getTable(tableName: string): Promise<Info.TableInfo> {
    return this.row({ case: "getTable", value: { tableName } });
  }

  tableExists(tableName: string, dbName?: string): Promise<boolean> {
    return this.scalar({ case: "tableExists", value: { tableName, dbName } });
  }

  listColumns(tableName: string, dbName?: string): Promise<Info.ColumnInfo[]> {
    return this.rows({ case: "listColumns", value: { tableName, dbName } });
  }

  listFunctions(dbName?: string, pattern?: string): Promise<Info.FunctionInfo[]> {
    return this.rows({ case: "listFunctions", value: { dbName, pattern } });
  }

  getFunction(functionName: string): Promise<Info.FunctionInfo> {
    return this.row({ case: "getFunction", value: { functionName } });
  }

  functionExists(functionName: string, dbName?: string): Promise<boolean> {
    return this.scalar({ case: "functionExists", value: { functionName, dbName } });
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
  dropTempView(viewName: string): Promise<boolean> {
    return this.scalar({ case: "dropTempView", value: { viewName } });
  }

  dropGlobalTempView(viewName: string): Promise<boolean> {
    return this.scalar({ case: "dropGlobalTempView", value: { viewName } });
  }

  isCached(tableName: string): Promise<boolean> {
    return this.scalar({ case: "isCached", value: { tableName } });
  }

  async cacheTable(tableName: string, level?: StorageLevel | StorageLevelName): Promise<void> {
    await this.run({
      case: "cacheTable",
      value: { tableName, storageLevel: toStorageLevel(level) },
    });
  }

  uncacheTable(tableName: string): Promise<void> {
    return this.run({ case: "uncacheTable", value: { tableName } });
  }

  /** Drops every cache on the server, those of other sessions too. */
  clearCache(): Promise<void> {
    return this.run({ case: "clearCache", value: {} });
  }

  refreshTable(tableName: string): Promise<void> {
    return this.run({ case: "refreshTable", value: { tableName } });
  }

  async refreshByPath(location: string): Promise<void> {
    const path = resolvePath(location, this.session.workingFolder);
    await this.run({ case: "refreshByPath", value: { path } });
  }

  recoverPartitions(tableName: string): Promise<void> {
    return this.run({ case: "recoverPartitions", value: { tableName } });
  }

  private rows<R>(request: CatalogRequest): Promise<R[]> {
    return this.session.runner.rows(createPlan({ kind: "catalog", request })) as Promise<R[]>;
  }

  private async row<R>(request: CatalogRequest): Promise<R> {
    return (await this.rows<R>(request))[0];
  }

  private scalar<V>(request: CatalogRequest): Promise<V> {
    return this.session.runner.scalar(createPlan({ kind: "catalog", request }));
  }

  private async run(request: CatalogRequest): Promise<void> {
    await this.rows(request);
  }
}
