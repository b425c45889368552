import { mean, mode, range } from "d3-array";
import type { CellValue } from "../../src/input/types.js";
import { Random } from "../../src/ml/numeric/random.js";
import type { ClusterJobSummary, UsedColumn } from "../../src/report/summary.js";
import type { ReportInput } from "../../src/report/types.js";
import { writtenModel } from "../ml/model/written-model.js";

export interface MadeColumn extends UsedColumn {
  readonly value: (cluster: number, row: number) => CellValue;
}

/** Text that runs, fetches or breaks out of its element if it is taken for markup. */
export const HOSTILE = `"'></title></svg></pre><script>document.title="ran"</script><img src=x.png>&lt;`;

const random = new Random(1);
const noise = () => random.uniform() + random.uniform() + random.uniform() - 1.5;

/** A column in which each cluster has a place of its own. */
export function numbers(name: string, spread = 1): MadeColumn {
  const places = range(200).map(() => 100 * random.uniform());
  return { name, kind: "number", value: (cluster) => places[cluster] + spread * noise() };
}

export function categories(name: string, ...values: string[]): MadeColumn {
  const value = (cluster: number) =>
    values[random.uniform() < 0.8 ? cluster % values.length : random.below(values.length)];
  return { name, kind: "category", value };
}

export function texts(name: string): MadeColumn {
  const value = (cluster: number) =>
    range(12)
      .map((word) => (word % 2 ? `topic${cluster}n${random.below(9)}` : `any${random.below(90)}`))
      .join(" ");
  return { name, kind: "text", value };
}

function centreOf({ kind }: UsedColumn, values: CellValue[]) {
  if (kind === "number") return mean(values as number[]) ?? 0;
  if (kind === "category") return mode(values as never[]);
  if (kind === "text") return { [(values[0] as string).split(" ")[1]]: 0.4, [HOSTILE]: 0.1 };
  const arrays = values as number[][];
  return arrays[0].map((_, position) => mean(arrays, (array) => array[position]) ?? 0);
}

function fittedOn({ name }: UsedColumn, texts: string[]): ReportInput["fitted"] {
  const terms = [...new Set(texts.flatMap((text) => text.split(" ")))];
  const features = [{ kind: "text", name, terms, idf: terms.map(() => 1) }];
  return writtenModel({ features, centres: [terms.map(() => 0)] }).definition;
}

/** A report on rows that are dealt to the clusters in turn. */
export function reportOn(
  columns: MadeColumn[],
  { k, rows, ...changes }: { k: number; rows: number } & Partial<ClusterJobSummary>,
): ReportInput {
  const sample = range(rows).map((row) => ({
    values: columns.map(({ value }) => value(row % k, row)),
    cluster: row % k,
    distance: 1,
    label: `${changes.columns?.label} ${row % k}`,
  }));
  const clusters = range(k).map((id) => {
    const own = sample.filter(({ cluster }) => cluster === id);
    const cells = (at: number) => own.map(({ values }) => values[at]);
    const centre = columns.map((column, at) => [column.name, centreOf(column, cells(at))]);
    return { id, size: own.length, cost: 1, centre: Object.fromEntries(centre) };
  });
  const summary: ClusterJobSummary = {
    ...{ input: "made-up.csv", method: "canopy", engine: "kernel", k, rows, clusters },
    ...{ skippedRows: 0, missing: {}, cost: 120, costs: [200, 131, 122, 120], iterations: 3 },
    ...{ converged: true, passes: 4, distances: 0, parameters: { scale: "none" }, evidence: {} },
    ...{ scores: { silhouette: 0.5 }, seconds: { total: 1.5 }, warnings: [] },
    columns: { used: columns, leftOut: [] },
    ...changes,
  };
  const text = columns.length === 1 && columns[0].kind === "text" && columns[0];
  const fitted = text && {
    fitted: fittedOn(
      text,
      sample.map(({ values }) => values[0] as string),
    ),
  };
  return { summary, sample, ...fitted, command: "sparkwright cluster made-up.csv" };
}

/** Has the text in every place where a user's text can be. */
export function reportFullOf(text: string): ReportInput {
  const used = [numbers(`a${text}`), categories(`b${text}`, text, "plain")];
  const measures = { separation: 0.4, stability: 0.9 };
  const leftOut = [{ name: `c${text}`, reason: `every value is ${text}` }];
  const report = reportOn(used, {
    ...{
      k: 2,
      rows: 60,
      input: text,
      warnings: [text, `Scaled ${text}`],
      missing: { [`a${text}`]: 2 },
    },
    columns: { used, leftOut, label: text },
    confidence: {
      verdict: "plausible",
      ...measures,
      clusters: [measures, measures],
      groupsApart: 2,
      oddShapes: false,
    },
    evidence: { runnersUp: [3, 4] },
    outliers: { rows: 7, farthest: [{ [`a${text}`]: 1e6, [`b${text}`]: text }] },
    preparation: [
      { kind: "scaled", columns: [`a${text}`], sentence: `Scaled ${text}`, undo: "--scale none" },
    ],
    nextSteps: [{ purpose: "Compare", command: `sparkwright sweep ${text}` }],
    parameters: { weightColumn: text, columnWeights: { [text]: 2 } },
  });
  return { ...report, command: `sparkwright cluster ${text}` };
}

export const SWEEP = {
  suggestedK: 5,
  results: range(1, 13).map((k) => ({
    k,
    cost: 2e7 / k,
    silhouette: k === 1 ? null : 0.7 - 0.04 * Math.abs(k - 5),
    calinskiHarabasz: k === 1 ? null : 900 - 70 * Math.abs(k - 5),
  })),
};
