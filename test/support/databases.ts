// The real engines that `toSql` writes for.
import { execFile, execFileSync, spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "@jest/globals";
import { T, type DataType, type SparkSession, type SqlDialect } from "../../src/index.js";
import { freePort, LOOPBACK } from "../../src/server/network.js";

const run = promisify(execFile);
const DEBIAN = "/usr/lib/postgresql";
const POSTGRESQL = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((it) => join(DEBIAN, it, "bin")) : []),
  ...(process.env.PATH ?? "").split(delimiter),
].find((folder) => existsSync(join(folder, "initdb")));

export const hasPostgresql = POSTGRESQL !== undefined;

export interface Table {
  readonly schema: Record<string, DataType>;
  readonly rows: readonly Record<string, unknown>[];
}

/** Gives each expression's value in each row. */
export type Evaluate = (table: Table, expressions: readonly string[]) => Promise<unknown[][]>;

/** PostgreSQL is started when it is first needed, and ends with the enclosing file. */
export function useDatabases(spark: () => SparkSession): Record<SqlDialect, Evaluate> {
  let server: Promise<Postgresql> | undefined;
  afterAll(async () => (await server)?.stop());
  const byColumn = (rows: unknown[][], expressions: readonly string[]): unknown[][] =>
    expressions.map((_, at) => rows.map((row) => row[at]));
  return {
    async spark({ schema, rows }, expressions) {
      const numbered = rows.map((row, place) => ({ ...row, place }));
      const frame = spark().createDataFrame(numbered, { ...schema, place: T.int });
      // An exchange keeps the optimiser from working the rows out by itself.
      await frame.repartition(1).createOrReplaceTempView("given");
      const list = expressions.map((expression, at) => `${expression} AS e${at}`);
      const found = await spark().sql(`SELECT place, ${list.join()} FROM given`).collect();
      found.sort((left, right) => Number(left.place) - Number(right.place));
      return expressions.map((_, at) => found.map((row) => row[`e${at}`]));
    },
    async postgresql(table, expressions) {
      const list = expressions.map((expression) => `to_json(${expression})`);
      const query = `SELECT to_json(ARRAY[${list.join()}]) FROM given ORDER BY place;`;
      const lines = await (await (server ??= startPostgresql())).query(create(table) + query);
      return byColumn(
        lines.map((line) => JSON.parse(line)),
        expressions,
      );
    },
    async duckdb(table, expressions) {
      const { DuckDBInstance } = createRequire(import.meta.url)("@duckdb/node-api");
      const instance = await DuckDBInstance.create(":memory:", {
        threads: "1",
        autoinstall_known_extensions: "false",
      });
      const connection = await instance.connect();
      try {
        await connection.run(create(table));
        const query = `SELECT ${expressions.join()} FROM given ORDER BY place`;
        return byColumn((await connection.runAndReadAll(query)).getRows(), expressions);
      } finally {
        connection.closeSync();
        instance.closeSync();
      }
    },
  };
}

const TYPES = { string: "text", double: "float8", float: "float4", long: "bigint" };

function typeName(type: DataType): string {
  if (type.kind === "array") return `${typeName(type.element)}[]`;
  if (type.kind === "decimal") return `decimal(${type.precision}, ${type.scale})`;
  return TYPES[type.kind] ?? type.kind;
}

/** Standard SQL, which PostgreSQL and DuckDB both take. */
function create({ schema, rows }: Table): string {
  const literal = (value: unknown, type: DataType): string => {
    if (value === null) return "NULL";
    const text =
      type.kind === "array"
        ? `ARRAY[${(value as unknown[]).map((item) => literal(item, type.element)).join()}]`
        : `'${String(value).replaceAll("'", "''")}'`;
    return `CAST(${text} AS ${typeName(type)})`;
  };
  const columns = Object.entries(schema);
  const fields = columns.map(([name, type]) => `"${name.replaceAll('"', '""')}" ${typeName(type)}`);
  const values = rows.map(
    (row, place) => `(${place}, ${columns.map(([name, type]) => literal(row[name], type)).join()})`,
  );
  return `CREATE TEMP TABLE given (place int, ${fields.join()}); INSERT INTO given VALUES ${values.join()};`;
}

interface Postgresql {
  query(sql: string): Promise<string[]>;
  stop(): Promise<void>;
}

async function startPostgresql(): Promise<Postgresql> {
  const program = (name: string): string => join(POSTGRESQL as string, name);
  const folder = mkdtempSync(join(tmpdir(), "sparkwright-postgresql-"));
  const [data, password, port] = [join(folder, "data"), randomUUID(), String(await freePort())];
  // It refuses to run as root.
  const [uid, gid] = ["-u", "-g"].map((flag) =>
    process.getuid?.() === 0 ? Number(execFileSync("id", [flag, "nobody"])) : undefined,
  );
  if (uid !== undefined) chownSync(folder, uid, gid as number);
  const owner = { uid, gid, cwd: folder };
  writeFileSync(join(folder, "password"), password);
  const login = ["--username=test", "--auth=scram-sha-256", "--pwfile=password"];
  await run(
    program("initdb"),
    [data, ...login, "--encoding=UTF8", "--locale=C", "--no-sync"],
    owner,
  );

  const flags = ["-D", data, "-h", LOOPBACK, "-p", port, "-k", "", "-F"];
  const child: ChildProcess = spawn(program("postgres"), flags, owner);
  await new Promise<void>((resolve, reject) => {
    let log = "";
    child.stderr?.on("data", (text) => {
      if (!log.includes("ready to accept") && (log += text).includes("ready to accept")) resolve();
    });
    child.on("exit", () => reject(new Error(`PostgreSQL did not start: ${log}`)));
  });
  return {
    async query(sql) {
      writeFileSync(join(folder, "query.sql"), sql);
      const target = ["-h", LOOPBACK, "-p", port, "-U", "test", "-d", "postgres"];
      const flags = [...target, "-XqtA", "-v", "ON_ERROR_STOP=1", "-f", join(folder, "query.sql")];
      const env = { PGPASSWORD: password, PGCLIENTENCODING: "UTF8" };
      return (await run(program("psql"), flags, { env })).stdout.trimEnd().split("\n");
    },
    async stop() {
      child.kill("SIGINT");
      await once(child, "exit");
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
