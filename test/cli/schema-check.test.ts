import { writeFileSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { describeWithSharedDisk, useSpark, useTempFolder } from "../support/index.js";
import { cli } from "./run-cli.js";

const spark = useSpark();
const temp = useTempFolder();

function saved(name: string, content: string | Uint8Array): string {
  writeFileSync(temp(name), content);
  return temp(name);
}

describeWithSharedDisk("a table", () => {
  test("fits its own types, and each later difference is named", async () => {
    const table = `checked_${spark().sessionId.slice(0, 8)}`;
    let made = 0;
    const create = async (columns: string): Promise<void> => {
      await spark().sql(`DROP TABLE IF EXISTS ${table}`);
      await spark().sql(
        `CREATE TABLE ${table} (${columns}) USING parquet LOCATION '${temp(`${table}_${++made}`)}'`,
      );
      await spark().sql(`INSERT INTO ${table} (id) VALUES (1)`);
    };
    try {
      await create("id int, price decimal(9,2), home struct<zip: int>, note string");
      const types = saved("types.ts", (await cli("schema", table)).stdout);
      expect(await cli("schema", table, "--check", types)).toMatchObject({ code: 0, stdout: "" });

      await create("id int, price decimal(12,2), home struct<zip: string>, remark string");
      const { code, stdout, stderr } = await cli("schema", table, "--check", types, "--json");
      expect(code).toBe(3);
      expect(JSON.parse(stdout)).toMatchObject({
        differences: [
          "price is decimal(12,2), not decimal(9,2)",
          "home.zip is string, not int",
          "note is missing (there are: id, price, home, remark)",
        ],
        added: ["remark"],
      });
      expect(stderr).toMatch(/\nhome\.zip is string, not int\n[^]*no longer fits .*3 differences/);
    } finally {
      await spark().sql(`DROP TABLE IF EXISTS ${table}`);
    }
  });
});

test("a new column only warns, and the file may have been edited", async () => {
  const source = `import { T, type Row } from 'sparkwright'
    \nexport const other = 1\nexport const schema = { /* kept */ 'a': T.double, } as const
    \nexport type Sale = Row<typeof schema>`;
  const input = saved("a.csv", "a,b\n1.5,x\n2.5,y\n");
  for (const encoding of ["utf8", "utf16le"] as const) {
    const types = saved("edited.ts", Buffer.from(`\ufeff${source}`, encoding));
    const { code, stderr } = await cli("schema", input, "--check", types);
    expect([code, stderr]).toEqual([0, expect.stringContaining('no type for "b"')]);
  }
});

test.each([
  ["", "needs one `export const`"],
  ["export const schema = { a: T.double", "Unexpected token"],
  ["export const schema = {\n a: process.exit() }", '"process.exit" on line 2 is no type of T'],
  ["export const schema = { a: T.constructor }", "is no type of T"],
  ["export const schema = { ...shared }", "is no type of T"],
  ["export const schema = { a: 1 }", "must come from T"],
  ["export const schema = {}", "declares no column"],
])("the file %j is refused", async (source, words) => {
  const { code, stderr } = await cli("schema", "a.csv", "--check", saved("bad.ts", source));
  expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
});
