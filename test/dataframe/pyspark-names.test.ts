import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { F, Window } from "sparkwright";
import { StreamingQuery } from "../../src/dataframe/streams/query.js";
import { installSpark } from "../../src/server/install.js";
import { useSpark } from "../support/index.js";

// PySpark's names are read from the source of the pinned release. The docs list those that we lack.

const spark = useSpark();
const PAGE = new URL("../../docs/pyspark.md", import.meta.url);

/** By file under pyspark/sql and then by class, the objects of ours that stand for it. */
function counterparts(): Record<string, Record<string, object>> {
  const frame = spark().range(1);
  const merge = frame.mergeInto("table", "true");
  return {
    dataframe: {
      DataFrame: frame,
      DataFrameNaFunctions: frame.na,
      DataFrameStatFunctions: frame.stat,
    },
    column: { Column: F.when(F.lit(true), 1) },
    group: { GroupedData: frame.groupBy() },
    readwriter: {
      DataFrameReader: spark().read,
      DataFrameWriter: frame.write,
      DataFrameWriterV2: frame.writeTo("table"),
    },
    merge: { MergeIntoWriter: merge },
    catalog: { Catalog: spark().catalog },
    conf: { RuntimeConfig: spark().conf },
    session: { SparkSession: spark() },
    "streaming/readwriter": {
      DataStreamReader: spark().readStream,
      DataStreamWriter: frame.writeStream,
    },
    "streaming/query": {
      StreamingQuery: new StreamingQuery(spark(), { id: "", runId: "" }),
      StreamingQueryManager: spark().streams,
    },
    tvf: { TableValuedFunction: spark().tvf },
    window: { Window: Window, WindowSpec: Window },
  };
}

/** The public methods and properties of a class, some of which are defined under an `if`. */
function publicNames(source: string, className: string): string[] {
  const body = source
    .split(/^(?=class |def )/m)
    .find((part) => new RegExp(`^class ${className}\\b`).test(part));
  const code = (body ?? "")
    .replace(/"""[^]*?"""/g, "")
    .replace(/^ {4}class [^]*?(?=^ {4}\w|(?![^]))/gm, "");
  const definitions = /^ {4}(?:def ([a-z]\w*)\(|([a-z]\w*) = | {4}def ([a-z]\w*)\(\s*self\b)/gm;
  return [
    ...new Set([...code.matchAll(definitions)].map((match) => match[1] ?? match[2] ?? match[3])),
  ];
}

/** The names in the table of what is left out, each of which must have a reason and a way out. */
function leftOut(): string[] {
  const section = readFileSync(PAGE, "utf8").split("## What is left out")[1].split("\n## ")[0];
  const rows = [...section.matchAll(/^\| `(\w+)` *\|([^|]+)\|([^|]+)\|([^|]+)\|$/gm)];
  return rows
    .filter(([, , , reason, instead]) => reason.trim() && instead.trim())
    .flatMap(([, owner, names]) =>
      [...names.matchAll(/`(\w+)`/g)].map(([, name]) => `${owner}.${name}`),
    );
}

test("each of PySpark's public names is here, or is listed with what to use instead", async () => {
  const { home } = await installSpark();
  const missing = Object.entries(counterparts()).flatMap(([file, classes]) => {
    const source = readFileSync(join(home, "sql", `${file}.py`), "utf8");
    return Object.entries(classes).flatMap(([className, ours]) => {
      const names = publicNames(source, className);
      expect(names.length).toBeGreaterThan(2);
      return names.filter((name) => !(name in ours)).map((name) => `${className}.${name}`);
    });
  });
  expect(missing.sort()).toEqual(leftOut().sort());
});
