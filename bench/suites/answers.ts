/*
 * How right the automatic choices are, on tables drawn afresh and on public ones. It needs no Spark.
 *
 *   ANSWERS_SEED      repeats a run, whose seed is printed
 *   ANSWERS_DRAWS     tables of each generated family; 4 by default
 *   ANSWERS_FAMILIES  a regular expression that picks families by name
 *   ANSWERS_WITHOUT   a regular expression: takes out each rule that it matches, in place of peers
 *   ANSWERS_HELD_OUT  adds the third of the public sets that is set aside. Never tune on those.
 */
import { range } from "../../src/ml/numeric/arrays.js";
import { answerOfScos, answerWithNoFlags } from "../answers/answer.js";
import { Draws, type Table } from "../answers/draws.js";
import { shuffled, WITH_GROUPS, WITHOUT_GROUPS } from "../answers/families.js";
import { readTable, realFamilies } from "../answers/real.js";
import { ariOf, trueK } from "../answers/score.js";
import { WITHOUT, without } from "../answers/without.js";
import { hasSharedData } from "../support/bench.js";
import { mean, printTable, target, type Figures } from "../support/compare.js";
import type { Python } from "../support/python.js";

const { env } = process;

export async function answers(python: Python): Promise<void> {
  const seed = Number(env.ANSWERS_SEED ?? Date.now() % 1e6);
  console.log(`ANSWERS_SEED=${seed}`);
  const families = await drawFamilies(seed);
  if (env.ANSWERS_WITHOUT !== undefined) return withoutEachRule(families, env.ANSWERS_WITHOUT);

  const grouped = families.filter(([, [table]]) => table.truths.length > 0);
  const rows = [];
  for (const [family, tables] of grouped) {
    rows.push({
      family,
      sets: tables.length,
      ...(await meanOf(tables, (one) => score(one, python))),
    });
  }
  if (rows.length > 0)
    printTable("Mean adjusted Rand index, and the share called no real groups", rows);

  const others = families.filter((family) => !grouped.includes(family));
  if (others.length === 0) return;
  const verdicts = [];
  const total = { sets: 0, plausible: 0, clear: 0 };
  for (const [family, tables] of others) {
    const { plausible, clear } = await meanOf(tables, falseVerdicts);
    verdicts.push({ family, sets: tables.length, plausible, clear });
    total.sets += tables.length;
    total.plausible += plausible * tables.length;
    total.clear += clear * tables.length;
  }
  printTable("Rows with no groups: the share called plausible or better, and clear", verdicts);
  target("the share called plausible or better", total.plausible / total.sets, "<=", 0.05);
  target("the share called clear", total.clear / total.sets, "<=", 0);
}

type Families = [name: string, tables: Table[]][];

async function drawFamilies(seed: number): Promise<Families> {
  const isWanted = (name: string): boolean => new RegExp(env.ANSWERS_FAMILIES ?? "").test(name);
  const families: Families = Object.entries({ ...WITH_GROUPS, ...WITHOUT_GROUPS }).map(
    ([name, draw], at) => {
      const draws = new Draws(100 * seed + at);
      return [
        name,
        range(isWanted(name) ? Number(env.ANSWERS_DRAWS ?? 4) : 0).map(() => draw(draws)),
      ];
    },
  );
  for (const [name, sets] of hasSharedData() ? Object.entries(realFamilies()) : []) {
    const tables = await Promise.all(sets.map(readTable));
    const seen = tables.filter((_, at) => at % 3 !== 2);
    families.push([name, seen]);
    if (env.ANSWERS_HELD_OUT) {
      families.push([`${name}, held out`, tables.filter((table) => !seen.includes(table))]);
    }
    if (name === "tables") {
      const draws = new Draws(seed);
      const own = env.ANSWERS_HELD_OUT ? tables : seen;
      families.push(["shuffled tables", own.map((table) => shuffled(table, draws))]);
    }
  }
  return families.filter(([name, tables]) => isWanted(name) && tables.length > 0);
}

async function score(table: Table, python: Python): Promise<Figures> {
  const [k, { names, rows }] = [trueK(table), table];
  const [{ peers }, ours] = await Promise.all([
    python.call<{ peers: Record<string, number[]> }>("answers.labels", { names, rows, k }),
    answerWithNoFlags(table),
  ]);
  const hasCategories = rows[0].some((cell) => typeof cell === "string");
  return {
    "no flags": ariOf(table, ours.labels),
    ...(!hasCategories && { "SCoS, k given": ariOf(table, (await answerOfScos(table, k)).labels) }),
    ...Object.fromEntries(Object.entries(peers).map(([peer, own]) => [peer, ariOf(table, own)])),
    denied: Number(ours.verdict === "no real groups"),
  };
}

async function falseVerdicts(table: Table): Promise<Figures> {
  const { verdict } = await answerWithNoFlags(table);
  return {
    plausible: Number(verdict === "plausible" || verdict === "clear"),
    clear: Number(verdict === "clear"),
  };
}

/** A family with no groups scores the share of its tables that are called so. */
async function withoutEachRule(families: Families, pattern: string): Promise<void> {
  const scoreOf = async (table: Table): Promise<Figures> => {
    const { labels, verdict } = await answerWithNoFlags(table);
    return {
      score: table.truths.length > 0 ? ariOf(table, labels) : Number(verdict === "no real groups"),
    };
  };
  const scoreAll = async (): Promise<number[]> => {
    const scores = [];
    for (const [, tables] of families) scores.push((await meanOf(tables, scoreOf)).score);
    return scores;
  };
  const withAll = await scoreAll();
  const rows = [];
  for (const rule of Object.keys(WITHOUT).filter((name) => new RegExp(pattern).test(name))) {
    const earned = (await without(rule, scoreAll)).map((left, at) => withAll[at] - left);
    const moved = earned.flatMap((gain, at) =>
      Math.abs(gain) >= 0.01 ? `${families[at][0]} ${gain.toFixed(2)}` : [],
    );
    rows.push({ rule, "mean gain": mean(earned), where: moved.join("; ") });
  }
  printTable("What each rule earns", rows);
}

/** Each figure's mean, over the tables that have it. */
async function meanOf(
  tables: readonly Table[],
  measure: (table: Table) => Promise<Figures>,
): Promise<Figures> {
  const all: Figures[] = [];
  for (const table of tables) all.push(await measure(table));
  const names = [...new Set(all.flatMap((figures) => Object.keys(figures)))];
  const meanFor = (name: string): number =>
    mean(all.flatMap((one) => (name in one ? one[name] : [])));
  return Object.fromEntries(names.map((name) => [name, meanFor(name)]));
}
