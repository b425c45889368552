// Chains that are too long to write out, for check-types.ts. Each step reads the column `v{i}`, and
// leaves its value in `v{i+1}`.

interface Chain {
  readonly name: string;
  /** The number of plain columns that the frame starts with. */
  readonly width: number;
  readonly calls: number;
  /** Taken in turn. */
  readonly steps: readonly ((from: string, to: string) => string)[];
}

const add = (from: string, to: string): string => `withColumn("${to}", (c) => c.${from}.plus(1.5))`;
const rename = (from: string, to: string): string => `withColumnRenamed("${from}", "${to}")`;

/** The other operations, each repeated until it alone would pass the compiler's depth limit. */
const OTHER_STEPS: Record<string, Chain["steps"][number]> = {
  drop: (from, to) => `withColumns((c) => ({ ${to}: c.${from} })).drop("${from}")`,
  select: (from, to) => `select("c0", "nested", (c) => ({ ${to}: c.${from} }))`,
  join: (from, to) => `join(other(T.double, "${to}"), "c0", "left").drop("${from}")`,
  renames: (from, to) =>
    `withColumnsRenamed({ ${from}: "${to}" }).na.fill({ c0: 0 }).na.drop("all")`,
  union: (from, to) =>
    `unionByName(other(T.double, "${to}"), { allowMissingColumns: true }).drop("${from}")`,
  aggregate: (from, to) => `groupBy("c0", "nested").agg((c) => ({ ${to}: F.max(c.${from}) }))`,
};

export const CHAINS: readonly Chain[] = [
  { name: "wide-columns-and-renames", width: 200, calls: 200, steps: [add, rename] },
  { name: "wide-renames", width: 200, calls: 200, steps: [rename] },
  { name: "wide-columns", width: 150, calls: 200, steps: [add] },
  ...Object.entries(OTHER_STEPS).map(([name, step]) => ({
    name,
    width: 1,
    calls: 60,
    steps: [step],
  })),
];

/** The schema is a value's, with a struct in it: one that is declared as a type is the easy case. */
export function chainSource({ width, calls, steps }: Chain): string {
  const columns = Array.from({ length: width }, (_, i) => `c${i}: T.double`);
  const chain = Array.from({ length: calls }, (_, i) =>
    steps[i % steps.length](`v${i}`, `v${i + 1}`),
  );
  return `
    import { expectTypeOf } from "expect-type";
    import { F, T, type DataFrame } from "../../src/dataframe/index.js";
    const schema = { ${columns.join(", ")}, v0: T.double, nested: T.array(T.struct({ a: T.int })) };
    declare const start: DataFrame<typeof schema>;
    declare function other<D, K extends string>(type: D, name: K): DataFrame<Record<K | "c0", D>>;
    const result = start.${chain.join("\n.")};
    const [row] = await result.collect();
    expectTypeOf(row.v${calls}).toEqualTypeOf<number | null>();
    expectTypeOf(row.nested?.[0]?.a).toEqualTypeOf<number | null | undefined>();
    // @ts-expect-error No step made it.
    row.v${calls + 1};
  `;
}
