import { group, sort } from "d3-array";
import { counted, listSome, quote } from "../../../common/wording.js";
import { formatShare } from "../../../display/numbers.js";
import { highest } from "../../numeric/arrays.js";
import { Points } from "../../numeric/points.js";
import { scaleRow } from "../../numeric/space.js";
import type { Scorer } from "../scorer.js";
import { compareCategories, compareClusters, compareDistances } from "./comparisons.js";
import { compareMissing, compareNumbers, type Comparison, type Labelled } from "./comparisons.js";
import { evidenceNeeded, evidenceOfChange } from "./evidence.js";
import { matchAll } from "./measures.js";
import type { NewRows } from "./new-rows.js";
import type { Drift, DriftCheck } from "./types.js";

/** With fewer rows, finding nothing says little. */
const FEWEST_ROWS = 100;
const COLUMNS_NAMED = 6;

interface Weighed extends Comparison {
  readonly evidence: number;
}

/** Compares new rows with those that the model was fitted on. */
export function judgeDrift(model: Scorer, rows: NewRows): Drift {
  const labelled = label(model, rows);
  const comparisons = compare(model, rows, labelled).map(weigh);
  const needed = evidenceNeeded(comparisons.length);
  const strongest = strongestOfEach(comparisons);
  const toCheck = ({ kind, column, rows, before, now, evidence }: Weighed): DriftCheck => ({
    kind,
    ...(column !== undefined && { column }),
    ...{ rows: rows(), before: before.share, now: now.share, drifted: evidence > needed },
  });
  const surestFirst = sort(strongest, ({ evidence }) => -evidence);
  const findings = surestFirst
    .filter(({ evidence }) => evidence > needed)
    .map(toCheck)
    .map((check) => ({ ...check, sentence: wordCheck(check) }));

  const columns = findings.length > 0 ? columnsBehind(comparisons, needed) : [];
  return {
    ...verdictOf(model, rows, findings, columns),
    columns,
    findings,
    checks: strongest.map(toCheck),
    rows: rows.count,
    comparedRows: rows.raw.length,
  };
}

/** Treats missing values as the fit did, whatever the model's policy is now. */
function label({ definition, summary, labeller }: Scorer, { raw, layout }: NewRows): Labelled {
  const { space, reading } = definition;
  for (const row of raw) {
    if (reading.zerosAreMissing && row.every((value) => value === 0)) row.fill(NaN);
  }
  const wereFilled = summary.skippedRows === 0 && Object.keys(summary.missing).length > 0;
  const kept = wereFilled ? raw : raw.filter((row) => row.every(Number.isFinite));
  const points = Points.zeros(kept.length, layout.width);
  // A model's arrays are frozen, which makes them slow to read.
  const scaling = structuredClone(space.scaling);
  kept.forEach((row, at) => scaleRow(scaling, row, points.row(at)));
  const weights = new Float64Array(kept.length).fill(1);
  return { points, weights, layout, ...matchAll(labeller, points) };
}

function compare(model: Scorer, rows: NewRows, labelled: Labelled): Comparison[] {
  const core = model.definition;
  const { baseline } = core;
  const missing = rows.raw.length > 0 ? compareMissing(core, rows.layout, rows.raw) : [];
  if (labelled.points.count === 0) return missing;
  if (!baseline) return [...compareClusters(core, labelled), ...missing];
  return [
    ...compareClusters(core, labelled),
    ...compareDistances(model, baseline, labelled),
    ...compareNumbers(core, baseline, labelled),
    ...compareCategories(baseline, labelled),
    ...missing,
  ];
}

function weigh(comparison: Comparison): Weighed {
  const { before, now, onlyRise } = comparison;
  const counts = !onlyRise || now.share > before.share;
  return { ...comparison, evidence: counts ? evidenceOfChange(before, now) : 0 };
}

/** For the distances, and each other kind and column: the comparison with the most evidence, or else the largest change. */
function strongestOfEach(comparisons: readonly Weighed[]): Weighed[] {
  const checks = group(comparisons, ({ kind, column }) =>
    kind === "distances" ? kind : `${kind} ${column ?? ""}`,
  );
  return [...checks.values()].map((ofOne) => {
    const surest = highest(ofOne, ({ evidence }) => evidence);
    if (surest.evidence > 0) return surest;
    const change = ({ before, now, onlyRise }: Weighed): number =>
      onlyRise ? now.share - before.share : Math.abs(now.share - before.share);
    return highest(ofOne, change);
  });
}

/**
 * The columns that have changed by themselves. A change in one moves rows between clusters, and so
 * their distances in the others, which are named only if nothing else explains the drift.
 */
function columnsBehind(comparisons: readonly Weighed[], needed: number): string[] {
  const inColumns = sort(
    comparisons.filter(({ column, evidence }) => column !== undefined && evidence > 0),
    ({ evidence }) => -evidence,
  );
  const sure = inColumns.filter(({ evidence }) => evidence > needed);
  const own = sure.filter(({ kind }) => kind !== "distances");
  const named = [own, sure].find((some) => some.length > 0) ?? inColumns.slice(0, 1);
  return [...new Set(named.flatMap(({ column }) => column ?? []))];
}

function wordCheck({ column, rows, before, now }: DriftCheck): string {
  const subject = column === undefined ? "Rows" : `In ${quote(column)}, rows`;
  return `${subject} ${rows} went from ${formatShare(before, 1)} to ${formatShare(now, 1)}`;
}

function verdictOf(
  { definition: { baseline } }: Scorer,
  { count }: NewRows,
  findings: readonly DriftCheck[],
  columns: readonly string[],
): Pick<Drift, "verdict" | "sentence"> {
  const lack = baseline
    ? ""
    : " The model holds no baseline of its columns and distances, as it is from an earlier release or from very few rows, so only the clusters' shares and the missing values were compared.";
  if (findings.length > 0) {
    const where = columns.length > 0 ? `, in ${listSome(columns.map(quote), COLUMNS_NAMED)}` : "";
    return { verdict: "drifted", sentence: `The rows have drifted since the fit${where}.${lack}` };
  }
  if (count < FEWEST_ROWS) {
    return { verdict: "unknown", sentence: `Drift cannot be judged on ${counted(count, "row")}.` };
  }
  if (lack) return { verdict: "unknown", sentence: `No drift was found.${lack}` };
  return { verdict: "stable", sentence: "No drift: the rows are like those of the fit." };
}
