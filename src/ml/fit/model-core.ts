import { RELEASE } from "../../common/release.js";
import { withDigests } from "../features/rare-text.js";
import { seenValues } from "../features/seen.js";
import type { ModelCore } from "../model/saved-model.js";
import type { Json, Summary } from "../model/summary.js";
import { wordNotices } from "../notices/wording.js";
import { MANY_CLUSTERS } from "../numeric/many-centres.js";
import type { Run } from "../run/run.js";
import type { PreparedRows, PrepareSettings } from "./prepare.js";
import { TINY_ROWS } from "./tiny-clusters.js";

/** The parts of a summary that only the method knows. `parameters` adds to the options given. */
export type Findings = Omit<
  Summary,
  "engine" | "rows" | "skippedRows" | "missing" | "k" | "passes" | "seconds" | "warnings"
>;

/** Completes a method's findings with what the run and the preparation know. */
export function modelCore(
  data: PreparedRows,
  settings: PrepareSettings & { readonly k?: number },
  findings: Findings,
  run: Run,
): ModelCore {
  const { layout, packed, space } = data;
  const { rows, skippedRows } = packed.profile;
  const k = findings.clusters.length;
  warnOfTinyClusters(findings, run);
  if (findings.outliers) run.notify({ kind: "outliers", rows: findings.outliers.rows });
  if (!settings.k && findings.confidence?.verdict === "no real groups") {
    run.notify({ kind: "noRealGroups" });
  }
  const { method, cost, parameters, ...rest } = findings;
  const summary: Summary = {
    ...{ method, engine: packed.engine.name, rows, skippedRows, missing: data.missing, k, cost },
    ...rest,
    passes: run.passes,
    parameters: usedParameters(data, settings, { ...parameters, k }),
    seconds: run.seconds,
    notices: [...run.notices],
    ...wordNotices(run.notices),
  };
  const { weightColumn, engine } = settings;
  return {
    release: RELEASE,
    fittedAt: new Date().toISOString(),
    features: layout.features.map((feature) => withDigests(feature, data.rare)),
    missing: data.policy,
    weightColumn,
    engine,
    space,
    reading: { zerosAreMissing: data.zerosAreMissing, percentAsFraction: false },
    seen: seenValues(data, packed.profile, space.scaling),
    summary,
  };
}

/** The options, with what was estimated in place of what was left out. */
export function usedParameters(
  { layout, packed, scale, policy }: PreparedRows,
  settings: PrepareSettings,
  estimated: Summary["parameters"],
): Summary["parameters"] {
  const features = layout.features.map(({ name }) => name);
  const used = {
    ...settings,
    features,
    scale,
    missing: policy,
    blocks: packed.profile.blocks,
    ...estimated,
  };
  // The round trip drops the options that are undefined, and copies the caller's arrays.
  return JSON.parse(JSON.stringify(used)) as Record<string, Json>;
}

function warnOfTinyClusters({ clusters }: Findings, run: Run): void {
  const largest = Math.max(...clusters.map(({ size }) => size));
  const tiny = clusters.filter(({ size }) => size <= TINY_ROWS && size * 3 < largest);
  // Among many clusters of a few rows each, the smallest point to nothing.
  if (tiny.length === 0 || tiny.length > MANY_CLUSTERS) return;
  run.notify({ kind: "tinyClusters", clusters: tiny.map(({ id, size }) => ({ id, size })) });
}
