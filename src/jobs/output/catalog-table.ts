import { createHash } from "node:crypto";
import { InputError } from "../../common/input-error.js";
import { existsError, notOursError } from "../../common/publish/mark.js";
import type { Entry, Place, RunPaths, Store } from "../../common/publish/place.js";
import { counted, quoteWhole } from "../../common/wording.js";
import type { SparkSession } from "../../dataframe/index.js";
import { quoteName } from "../../dataframe/types/ddl.js";

/** The property that marks a table as ours. Its value is the number of rows that we wrote. */
const MARK = "sparkwright.result.rows";
/** These formats replace a table in one commit, and some of their catalogs cannot rename one. */
const TRANSACTIONAL = ["delta", "iceberg"];

/**
 * A table of results, which is replaced as a whole. A run's draft and the table that it replaces
 * are tables beside it, and the paths of `RunPaths` stand for those. It takes no lock: a rename
 * fails if its new name is taken, so of two runs one loses, and the table stays whole.
 */
export class CatalogTable implements Place {
  readonly label: string;
  readonly aside: string;
  readonly store: Store;
  /** Qualified and quoted. */
  readonly name: string;
  readonly #namespace: string;
  readonly #ownName: string;
  /** What the last check found. */
  #isPresent = false;

  /** `parts` are those of the table's name, with its namespace. */
  constructor(
    private readonly spark: SparkSession,
    parts: readonly string[],
    private readonly rules: { readonly name: string; readonly overwrite: boolean },
  ) {
    this.label = quoteWhole(rules.name);
    this.name = parts.map(quoteName).join(".");
    this.#namespace = parts.slice(0, -1).map(quoteName).join(".");
    this.#ownName = parts[parts.length - 1];
    // A catalog limits the length of names.
    const hash = createHash("sha256").update(this.#ownName.toLowerCase()).digest("hex");
    this.aside = `sparkwright_aside_${hash.slice(0, 12)}`;
    this.store = {
      isRemote: true,
      list: (folder) => this.#list(folder),
      touch: () => Promise.resolve(),
      remove: (paths) => this.#remove(paths),
      removeEmpty: () => Promise.resolve(),
    };
  }

  /** The qualified name of the table that a run's path stands for. */
  tableAt(path: string): string {
    return `${this.#namespace}.${nameAt(path)}`;
  }

  exists(): Promise<boolean> {
    return this.spark.catalog.tableExists(this.name);
  }

  async check(): Promise<void> {
    this.#isPresent = await this.exists();
    if (!this.#isPresent) return;
    const written = await this.#markedRows();
    if (written === undefined) throw notOursError(this.label);
    if (!this.rules.overwrite) throw existsError(this.label);
    await this.spark.catalog.refreshTable(this.name);
    const rows = await this.spark.table(this.name).count();
    if (rows === written) return;
    throw new InputError(
      `${this.label} is not replaced, since it has ${counted(rows, "row")} and Sparkwright wrote ${counted(written, "row")}. Drop it yourself, or give another name`,
    );
  }

  /** Who may read a new table is for the catalog to say. */
  guard(): Promise<void> {
    return Promise.resolve();
  }

  async swap(run: RunPaths): Promise<void> {
    const { spark, name } = this;
    const next = this.tableAt(run.next);
    const rows = String(await spark.table(next).count());
    const facts = await spark.sql(`DESCRIBE TABLE EXTENDED ${next}`).collect();
    const provider = facts.findLast((fact) => fact.col_name === "Provider")?.data_type;
    const format = TRANSACTIONAL.find((known) => known === provider);
    if (format) {
      const writer = spark.table(next).writeTo(name).using(format).tableProperty(MARK, rows);
      await (this.#isPresent ? writer.replace() : writer.create());
      return;
    }
    await spark.sql(`ALTER TABLE ${next} SET TBLPROPERTIES ('${MARK}' = '${rows}')`);
    if (this.#isPresent) await this.#rename(name, nameAt(run.earlier));
    await this.#rename(next, this.#ownName);
  }

  /** Brings the earlier table back, if it has left and the new one has not arrived. */
  async repair(run: RunPaths): Promise<void> {
    const paths = await this.#paths();
    if (!paths.includes(run.earlier) || (await this.exists())) return;
    await this.#rename(this.tableAt(run.earlier), this.#ownName);
  }

  /** Undefined for a table without our mark. */
  async #markedRows(): Promise<number | undefined> {
    const properties = await this.spark.sql(`SHOW TBLPROPERTIES ${this.name}`).collect();
    const mark = properties.find(({ key }) => key === MARK);
    return mark && Number(mark.value);
  }

  async #hasSuccessor(): Promise<boolean> {
    return (await this.exists()) && (await this.#markedRows()) !== undefined;
  }

  async #rename(table: string, to: string): Promise<void> {
    await this.spark.sql(`ALTER TABLE ${table} RENAME TO ${quoteName(to)}`);
  }

  /** The paths of all runs' tables. */
  async #paths(): Promise<string[]> {
    const { aside } = this;
    const tables = this.spark.sql(`SHOW TABLES IN ${this.#namespace} LIKE '${aside}_*'`);
    const pattern = new RegExp(`^${aside}_([0-9a-f]+_\\d+_[0-9a-f]+)_(next|earlier)$`);
    return (await tables.collect()).flatMap(({ tableName }) => {
      const [, id, role] = pattern.exec(String(tableName)) ?? [];
      return id ? `${aside}/${id.replaceAll("_", "-")}/${role}` : [];
    });
  }

  /** A run's draft serves as its token too, so that a run whose draft was taken says so. */
  async #list(folder: string): Promise<Entry[]> {
    const names = (await this.#paths())
      .filter((path) => path.startsWith(`${folder}/`))
      .map((path) => path.slice(folder.length + 1).split("/")[0])
      .map((name) => (name === "next" ? "token" : name));
    return [...new Set(names)].map((name) => ({ name, size: 0, modifiedMs: 0 }));
  }

  async #remove(folders: readonly string[]): Promise<void> {
    for (const path of await this.#paths()) {
      if (!folders.some((folder) => path.startsWith(`${folder}/`))) continue;
      if (path.endsWith("/earlier") && !(await this.#hasSuccessor())) continue;
      const drop = `DROP TABLE IF EXISTS ${this.tableAt(path)}`;
      // Iceberg keeps a table's files unless it is purged, which other catalogs refuse.
      await this.spark.sql(`${drop} PURGE`).then(undefined, () => this.spark.sql(drop));
    }
  }
}

function nameAt(path: string): string {
  return path.replace(/\W/g, "_");
}
