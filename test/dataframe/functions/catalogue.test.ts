import { beforeAll, describe, expect, test } from "@jest/globals";
import { versionNeeded } from "../../../src/dataframe/functions/versions.js";
import { F, T, type Column, type DataFrame, type DataType } from "../../../src/dataframe/index.js";
import { useSpark } from "../../support/index.js";
import * as aggregates from "./cases/aggregates.js";
import * as collections from "./cases/collections.js";
import * as datetimes from "./cases/datetimes.js";
import * as numbers from "./cases/numbers.js";
import * as sketches from "./cases/sketches.js";
import * as text from "./cases/text.js";
import { partsOf, readDeclaredTypes, type Shape } from "./declared-types.js";
import { inputFrames, isAtLeast, type Inputs } from "./inputs.js";

const LISTS = { ...aggregates, ...collections, ...datetimes, ...numbers, ...sketches, ...text };

/** These give no column of their own, or always fail, so values.test.ts runs them. */
const RUN_ELSEWHERE = [
  "broadcast",
  "partitioning",
  "raise_error",
  ...Object.keys(F).filter((name) => /^(asc|desc)(_|$)/.test(name)),
];

/** Declared wider than the server's type in some case. Every other function must be exact. */
const DECLARED_WIDER = [
  // Unknown, as it depends on a name, on SQL or on a constant.
  ...[
    "col",
    "column",
    "expr",
    "call",
    "call_function",
    "call_udf",
    "window_time",
    "stack",
    "datepart",
  ],
  // Nullable, where Spark says so for other arguments.
  ...["make_timestamp", "convert_timezone", "to_char", "to_varchar", "from_csv", "variant_delete"],
  ...["st_asbinary", "st_srid"],
];

type Query = (frame: DataFrame, columns: Column[]) => DataFrame;

const select: Query = (frame, columns) => frame.select(...columns);
const QUERIES: Partial<Record<keyof typeof LISTS, Query>> = {
  aggregates: (frame, columns) => frame.groupBy().agg(...columns),
  sketchAggregates: (frame, columns) => frame.groupBy().agg(...columns),
  groupings: (frame, columns) =>
    frame
      .cube("int")
      .agg(...columns)
      .drop("int"),
  timeWindows: (frame, columns) =>
    frame
      .groupBy(...columns)
      .count()
      .drop("count"),
  windowTimes: (frame, columns) =>
    frame
      .groupBy(F.window("instant", "1 hour"))
      .count()
      .select(...columns),
};
const ONE_PER_QUERY = ["generators", "timeWindows"];

const spark = useSpark();
const compiled = readDeclaredTypes();
const functionOf = (source: string) => /^F\.(\w+)/.exec(source)?.[1] ?? source;
let inputs: Awaited<ReturnType<typeof inputFrames>>;

beforeAll(async () => {
  await spark().conf.set("spark.sql.timeType.enabled", "true");
  await spark()
    .conf.set("spark.sql.geospatial.enabled", "true")
    .catch(() => "Some releases fix it when they start");
  await spark().conf.set("spark.sql.shuffle.partitions", "1");
  // Compiling hundreds of expressions for one row takes far longer than interpreting them.
  await spark().conf.set("spark.sql.codegen.wholeStage", "false");
  await spark().conf.set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
  inputs = await inputFrames(spark());
});

test("every function has a case, and the cases compile", () => {
  const cases = Object.keys(LISTS).flatMap((list) => compiled.declared[list]);
  const covered = new Set([...cases.map(({ source }) => functionOf(source)), ...RUN_ELSEWHERE]);
  expect(Object.keys(F).filter((name) => !covered.has(name))).toEqual([]);
  expect(compiled.errors).toEqual([]);
});

describe.each(Object.keys(LISTS) as (keyof typeof LISTS)[])("%s", (list) => {
  const query = QUERIES[list] ?? select;

  function batches() {
    const c = new Proxy({}, { get: (_, name: string) => F.col(name) }) as Inputs;
    const cases = (LISTS[list](c) as Column[])
      .map((column, index) => ({ column, index, source: compiled.declared[list][index].source }))
      .filter(({ column, source }) => isSupported(column.node) && !usesAbsentInput(source));
    if (ONE_PER_QUERY.includes(list)) return cases.map((one) => [one]);
    return cases.length > 0 ? [cases] : [];
  }

  test("run", async () => {
    for (const batch of batches()) {
      const columns = batch.map(({ column }) => column);
      const result = query(inputs.frames.declared, columns);
      // Arrow carries every value, where counting rows would let Spark skip the work.
      expect((await result.toArrow()).numRows).toBeGreaterThan(0);
    }
  });

  test.each(["declared", "nullable"] as const)(
    "have the server's types for %s inputs",
    async (variant) => {
      const wrong: string[] = [];
      const typesWith = async (ansi: boolean) => {
        await spark().conf.set("spark.sql.ansi.enabled", String(ansi));
        const types = batches().map(async (batch) => {
          const columns = batch.map(({ column }) => column);
          const { fields } = await query(inputs.frames[variant], columns).schema();
          const isSpread = batch.length === 1 && fields.length > 1;
          return isSpread ? [T.notNull(T.struct(fields))] : fields.map(({ type }) => type);
        });
        return (await Promise.all(types)).flat();
      };
      const legacy = await typesWith(false);
      const ansi = await typesWith(true);
      batches()
        .flat()
        .forEach(({ index, source }, position) => {
          // Releases differ a little in what they call nullable, so exactness is for the newest.
          const mayBeWider =
            DECLARED_WIDER.includes(functionOf(source)) || !isAtLeast(spark().version(), "4.3");
          const { shape } = compiled[variant][list][index];
          const faults = compare(shape, ansi[position], legacy[position], mayBeWider);
          wrong.push(...faults.map((fault) => `${source}: ${fault}`));
        });
      expect(wrong).toEqual([]);
    },
  );
});

/** Kinds are those of ANSI mode. A type is nullable when it is so in either mode. */
function compare(shape: Shape, ansi: DataType, legacy: DataType, mayBeWider: boolean): string[] {
  if (shape.kinds.includes("unknown")) return mayBeWider ? [] : [`unknown, not ${ansi.kind}`];
  if (!shape.kinds.includes(ansi.kind)) return [`${shape.kinds.join("|")}, not ${ansi.kind}`];
  const nullable = ansi.nullable || legacy.nullable;
  if (nullable && !shape.nullable) return [`${ansi.kind} can be null`];
  if (!nullable && shape.nullable && !mayBeWider) return [`${ansi.kind} is never null`];
  const [parts, legacyParts] = [partsOf(ansi), partsOf(legacy)];
  if (!shape.parts) return ansi.kind === "struct" && !mayBeWider ? ["unknown fields"] : [];
  const [declaredNames, names] = [shape.parts, parts].map((of) => Object.keys(of).sort().join());
  if (declaredNames !== names) return [`fields ${declaredNames}, not ${names}`];
  return Object.entries(shape.parts).flatMap(([name, part]) =>
    compare(part, parts[name], legacyParts[name], mayBeWider).map((fault) => `${name}: ${fault}`),
  );
}

function isSupported(node: Column["node"]): boolean {
  if (node.kind !== "call") return !("child" in node) || isSupported(node.child);
  const needed = versionNeeded(node.name, node.args.length);
  return isAtLeast(spark().version(), needed) && node.args.every(isSupported);
}

function usesAbsentInput(source: string) {
  return inputs.absent.some((name) => new RegExp(`\\bc\\.${name}\\b`).test(source));
}
