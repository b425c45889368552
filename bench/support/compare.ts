/** Figures of one run, by name. `seconds`, if present, replaces the time that the run took. */
export type Figures = Record<string, number>;

export interface Contender {
  /** Rounds count from 1, and serve as seeds. */
  readonly run: (round: number) => Promise<Figures | undefined>;
  /** Fewer, for one that takes minutes. */
  readonly rounds?: number;
  /** In place of the untimed runs. */
  readonly warmUp?: () => Promise<unknown>;
}

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);
/** One short run leaves most of a JVM uncompiled. */
const WARM_UP = { seconds: 20, mostRuns: 5 };

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function mean(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

export function rangeOf(times: readonly number[]): string {
  if (times.length === 1) return "one run";
  return `${format(Math.min(...times))} to ${format(Math.max(...times))}`;
}

/**
 * Warms each contender up, then lets them take turns, so that a noisy minute hits all alike.
 * Prints and returns the median of each figure.
 */
export async function compare<Name extends string>(
  title: string,
  contenders: Record<Name, Contender | Contender["run"]>,
): Promise<Record<Name, Figures>> {
  const entries = Object.entries<Contender | Contender["run"]>(contenders).map(([name, given]) => ({
    name,
    runs: [] as Figures[],
    rounds: ROUNDS,
    ...(typeof given === "function" ? { run: given, warmUp: undefined } : given),
  }));
  for (const { run, warmUp } of entries) await (warmUp ? warmUp() : runUntimed(run));
  for (let round = 1; entries.some(({ rounds }) => round <= rounds); round++) {
    for (const { run, runs, rounds } of entries) {
      if (round <= rounds) runs.push(await timed(() => run(round)));
    }
  }

  const medians = entries.map(({ runs }) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
    ),
  );
  const rows = entries.map(({ name, runs }, index) => {
    const range = rangeOf(runs.map(({ seconds }) => seconds));
    const { seconds, ...figures } = medians[index];
    return { "": name, seconds, range, ...figures };
  });
  printTable(title, rows);
  const results = entries.map(({ name }, index) => [name, medians[index]]);
  return Object.fromEntries(results) as Record<Name, Figures>;
}

async function runUntimed(run: Contender["run"]): Promise<void> {
  const end = performance.now() + 1000 * WARM_UP.seconds;
  for (let runs = 0; runs < WARM_UP.mostRuns && performance.now() < end; runs++) await run(0);
}

export async function timed(run: () => Promise<Figures | undefined>): Promise<Figures> {
  const started = performance.now();
  const figures = await run();
  return { seconds: (performance.now() - started) / 1000, ...figures };
}

/** As Markdown. */
export function printTable(title: string, rows: readonly Record<string, string | number>[]): void {
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const cells = rows.map((row) => columns.map((name) => (name in row ? format(row[name]) : "")));
  const lines = [columns, columns.map(() => "---"), ...cells].map(
    (row) => `| ${row.join(" | ")} |`,
  );
  console.log(`\n### ${title}\n\n${lines.join("\n")}\n`);
}

/** Prints a figure beside its target. A miss is reported, not thrown: timings are noisy. */
export function target(what: string, value: number, rule: ">=" | "<=", bound: number): void {
  const isMet = rule === ">=" ? value >= bound : value <= bound;
  const shown = Number(value.toPrecision(5));
  console.log(`- ${isMet ? "met" : "MISSED"}: ${what} is ${shown}, target ${rule} ${bound}`);
}

function format(value: string | number): string {
  if (typeof value === "string") return value;
  if (Math.abs(value) >= 1e10) return value.toExponential(5);
  return Math.abs(value) >= 100
    ? Math.round(value).toLocaleString("en")
    : `${+value.toPrecision(3)}`;
}
