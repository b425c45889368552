import { createHash } from "node:crypto";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stateFolder } from "./folders.js";
import { absolutePath } from "./local-paths.js";
import type { Settings } from "./properties.js";

const WAREHOUSE_KEY = "spark.sql.warehouse.dir";
/** With one of these, the user or the site has chosen a catalog. */
const CATALOG_KEY =
  /^spark\.(sql\.(catalogImplementation|hive\.metastore)|.*(hive\.metastore|javax\.jdo))/;

/** Where a local server keeps its tables, unless it is told another place. */
export function warehouseFolder(): string {
  return join(stateFolder(), "warehouse");
}

/**
 * The settings with which a local server's tables outlive it. Spark's usual catalog is in memory,
 * so this one is Hive's, in an embedded database. It is opened only when a table is first used.
 */
export function keptTables(chosen: Settings, scratchFolder: string, hasHive: boolean): Settings {
  const warehouse =
    WAREHOUSE_KEY in chosen
      ? absolutePath(chosen[WAREHOUSE_KEY])
      : pathToFileURL(warehouseFolder()).href;
  if (!hasHive || Object.keys(chosen).some((key) => CATALOG_KEY.test(key))) {
    return { [WAREHOUSE_KEY]: warehouse };
  }
  // Hive fixes the warehouse when it makes a catalog, so each warehouse has a catalog of its own.
  const name = WAREHOUSE_KEY in chosen ? `catalog-${shortHash(warehouse)}` : "catalog";
  return {
    [WAREHOUSE_KEY]: warehouse,
    "spark.sql.catalogImplementation": "hive",
    "spark.hadoop.javax.jdo.option.ConnectionURL": `jdbc:derby:${join(stateFolder(), name)};create=true`,
    // A hive-site.xml among Hadoop's settings must not bring these tables into the site's catalog.
    "spark.hadoop.hive.metastore.uris": "",
    "spark.hadoop.javax.jdo.option.ConnectionDriverName": "org.apache.derby.jdbc.EmbeddedDriver",
    "spark.hadoop.javax.jdo.option.ConnectionUserName": "APP",
    "spark.hadoop.hive.exec.scratchdir": pathToFileURL(join(scratchFolder, "hive")).href,
  };
}

function shortHash(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}
