import { InputError } from "../../../common/input-error.js";
import { RELEASE } from "../../../common/release.js";
import { quote } from "../../../common/wording.js";
import { F, T, type Column, type DataFrame } from "../../../dataframe/index.js";
import type { SparseSurvey } from "../../engine/large-types.js";
import { openEngine } from "../../engine/open.js";
import { describeSparse } from "../../features/describe-centre.js";
import type { FeatureOf } from "../../features/feature.js";
import { checkFits, findField, isMlVector } from "../../features/fields.js";
import { MAX_WIDTH } from "../../features/learn.js";
import { missingForms } from "../../features/missing-values.js";
import { comparisonFor } from "../../features/scaling.js";
import { Model } from "../../model/model.js";
import { SparseLabeller } from "../../model/sparse-labeller.js";
import type { Json, Method, Summary } from "../../model/summary.js";
import { wordNotices } from "../../notices/wording.js";
import { reportedCost } from "../../numeric/metric.js";
import { Random } from "../../numeric/random.js";
import type { Space } from "../../numeric/space.js";
import { joinVectors } from "../../numeric/sparse.js";
import type { Run } from "../../run/run.js";
import { clientOnlyOption, FLOAT_LENGTHS, type LargeSettings } from "../large/limits.js";
import { descendSparse, type SparseDescent } from "./sparse-descent.js";

/** Each task has a few tables with an entry for every slot. */
const MOST_SLOTS = 2 ** 22;

/** A centre of text says little with fewer slots than this many centres leave it. */
const MOST_CENTRES = 8192;

/** Vectors that could be made dense stay sparse if they are this long, and this empty. */
const WORTH_IT = { length: 4096, shareStored: 0.05 };

type SparseFeature = FeatureOf<"vector">;

/** Fits a single column of long, sparse vectors of MLlib. Gives nothing for any other input. */
export async function fitIfSparse(
  method: Method,
  frame: DataFrame,
  settings: LargeSettings,
  run: Run,
): Promise<Model | undefined> {
  const feature = await sparseFeature(frame, settings, run);
  if (!feature) return undefined;
  const { k = 1, distance = "euclidean", p } = settings;
  const metric = { ...comparisonFor({ distance, p }), numbers: 0, mismatchCosts: [] };
  const unitLength = metric.update === "direction";
  const policy = settings.missing === "auto" ? "skip" : settings.missing;

  const { sparse } = await openEngine(run.session, "kernel", run.notify, run.actionOptions);
  if (!sparse) return undefined;
  const row = { vector: frame.col(feature.name), weight: await weightOf(frame, settings, run) };
  const reading = { length: feature.length, unitLength, fills: policy === "fill" };
  const rows = await run.phase("pack", () => sparse.pack(frame, row, reading, run));
  checkSurvey(rows.survey, feature, settings);

  const found = await run.phase("iterate", () =>
    descendSparse(rows, { ...settings, k, metric }, new Random(settings.seed), run),
  );
  const space = { scaling: { fills: [], offsets: [], factors: [], unitLength }, metric };
  const used = { ...settings, features: [feature.name], scale: "none", missing: policy } as const;
  const core = {
    release: RELEASE,
    fittedAt: new Date().toISOString(),
    features: [feature],
    missing: policy,
    weightColumn: settings.weightColumn,
    engine: settings.engine,
    space,
    reading: { zerosAreMissing: unitLength, percentAsFraction: false },
    summary: summarise(method, used, space, rows.survey, found, run),
  };
  const centres = joinVectors(found.clusters.map(({ centre }) => centre));
  return new Model(core, new SparseLabeller(feature, metric, centres));
}

async function sparseFeature(
  frame: DataFrame,
  settings: LargeSettings,
  run: Run,
): Promise<SparseFeature | undefined> {
  if (settings.features.length !== 1 || settings.text.length > 0) return undefined;
  const { name, type } = findField(
    (await frame.schema(run.actionOptions)).fields,
    settings.features[0],
  );
  if (!isMlVector(type)) return undefined;
  const stored: Column = F.call("unwrap_udt", frame.col(name));
  const count = F.size(stored.getField("values"));
  const sizes = frame
    .where(frame.col(name).isNotNull())
    .select({ length: F.coalesce(stored.getField("size"), count), count });
  const length = Number((await sizes.first(run.actionOptions))?.length ?? 0);
  const obstacle = obstacleIn(settings, length);
  if (length > MAX_WIDTH && obstacle) {
    throw new InputError(`Column ${quote(name)} has vectors of ${length} slots, ${obstacle}`);
  }
  if (length < WORTH_IT.length || obstacle) return undefined;
  if (length <= MAX_WIDTH) {
    const [{ mean }] = await run.collect(sizes.agg({ mean: F.avg("count") }));
    if (Number(mean) > WORTH_IT.shareStored * length) return undefined;
  }
  return { kind: "vector", name, length, sparse: true };
}

/** Why such vectors cannot be fitted as they are, if so. */
function obstacleIn(settings: LargeSettings, length: number): string | undefined {
  const { k, scale, centres, columnWeights } = settings;
  if (length > MOST_SLOTS) return `and the limit is ${MOST_SLOTS}`;
  if (k === undefined) return "for which k must be given";
  if (k > MOST_CENTRES) return `for which k must be at most ${MOST_CENTRES}, got ${k}`;
  const option = [
    clientOnlyOption(settings),
    (scale === "standard" || scale === "minmax") && `scale "${scale}"`,
    centres && "centres",
    Object.keys(columnWeights).length > 0 && "columnWeights",
  ].find(Boolean);
  return option ? `which stay sparse, and so cannot be fitted with ${option}` : undefined;
}

async function weightOf(
  frame: DataFrame,
  { weightColumn }: LargeSettings,
  run: Run,
): Promise<Column> {
  if (weightColumn === undefined) return F.lit(1, T.double);
  const field = findField((await frame.schema(run.actionOptions)).fields, weightColumn);
  checkFits("number", field);
  return frame.col(field.name).cast(T.double);
}

function checkSurvey(survey: SparseSurvey, feature: SparseFeature, settings: LargeSettings): void {
  const { rows, skippedRows, badWeights, weight, squares, otherLength } = survey;
  const [column, weights] = [feature.name, settings.weightColumn ?? ""].map(quote);
  const forms = missingForms([feature], settings.distance === "cosine");
  const length = Math.sqrt(squares);
  const fault = [
    otherLength >= 0 &&
      `Arrays in column ${column} must all have ${feature.length} numbers, but one has ${otherLength}`,
    badWeights > 0 &&
      `Column ${weights} must hold weights of 0 or more, but ${badWeights} are missing or negative`,
    skippedRows > 0 &&
      settings.missing === "fail" &&
      `Values are ${forms}: ${skippedRows} in ${column}. Set missing to "skip" or "fill"`,
    rows === 0 && `No row is complete: every vector in column ${column} is ${forms}`,
    weight === 0 && `Column ${weights} gives every row the weight 0`,
    (length > FLOAT_LENGTHS.most || (length > 0 && length < FLOAT_LENGTHS.least)) &&
      `Column ${column} holds numbers too ${length > 1 ? "large" : "small"} to be squared as floats`,
  ].find(Boolean);
  if (fault) throw new InputError(fault);
}

function summarise(
  method: Method,
  settings: LargeSettings,
  { metric }: Space,
  { rows, skippedRows }: SparseSurvey,
  { clusters, costs, converged }: SparseDescent,
  run: Run,
): Summary {
  const { k: wanted = 1, maxIterations, features } = settings;
  const k = clusters.length;
  const missing = skippedRows > 0 ? { [features[0]]: skippedRows } : {};
  if (skippedRows > 0) run.notify({ kind: "missingSkipped", rows: skippedRows, missing });
  if (k < wanted) {
    run.notify({
      kind: "fewerClusters",
      found: k,
      wanted,
      cause: "emptyClusters",
      available: rows,
    });
  }
  if (!converged) run.notify({ kind: "centresNotConverged", maxIterations });
  return {
    ...{ method, engine: "kernel", rows, skippedRows, missing, k, cost: costs[costs.length - 1] },
    ...{ costs, iterations: costs.length - 1, converged, passes: run.passes },
    distances: rows * wanted * costs.length,
    clusters: clusters.map(({ size, cost, centre }, id) => ({
      id,
      size,
      cost: reportedCost(metric, cost),
      centre: { [features[0]]: describeSparse(centre) },
    })),
    // The round trip drops the options that are undefined.
    parameters: JSON.parse(JSON.stringify({ ...settings, k })) as Record<string, Json>,
    scores: { silhouette: null },
    evidence: {},
    seconds: run.seconds,
    notices: [...run.notices],
    ...wordNotices(run.notices),
  };
}
