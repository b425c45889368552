import type { DataFrame } from "../../dataframe/index.js";
import { nameKey } from "../../input/column-names.js";
import type { ColumnProfile, InputOptions, InspectOptions, LocalInput } from "../../input/index.js";
import { FEWEST_BUNDLED } from "../../input/local/bundle.js";
import type { Interpreting } from "../../input/profile/profiler.js";
import { warmUp } from "../../ml/engine/open.js";
import type { FitOptions, Model } from "../../ml/index.js";
import type { JobRun } from "../job-run.js";
import { namesToRead, STORED } from "../labelling/on-spark.js";
import { readingFor } from "../labelling/reading.js";
import { openModel } from "../model-path.js";
import { pickReading } from "../options.js";
import type { ClusterSettings, ColumnSettings, OutputSettings } from "../options.js";
import {
  checkOnSpark,
  openDestinations,
  protectInputs,
  type Destinations,
} from "../output/destinations.js";
import { readCentres } from "./centres.js";
import { namesOf } from "./columns.js";
import { interpret } from "./meanings.js";
import { withCosineForEmbedding } from "./embedding.js";
import { candidateMethods, type MethodOptions } from "./methods.js";
import { withOutcomes } from "./outcomes.js";
import { planFit, type FitPlan } from "./plan.js";
import { planRefit } from "./previous.js";

/**
 * Past both of these, the cluster scores a label sooner than a second read of the file does. With
 * few rows, most of its time goes to planning for each column.
 */
export const MOST_SCORED_ON_CLIENT = { cells: 2_000_000, rows: 20_000 };

/** The options that `cluster` and `sweep` share. */
export type TrainingSettings = InputOptions &
  Pick<ClusterSettings, "method" | "seed" | "previous"> &
  OutputSettings &
  ColumnSettings;

/** An input that is ready to be fitted. */
export interface Training {
  readonly plan: FitPlan;
  readonly data: DataFrame;
  readonly profiles: readonly ColumnProfile[];
  readonly destinations: Destinations;
  /** Present if the client, and not the cluster, is to label the rows after the fit. */
  readonly rowsOnClient?: LocalInput;
}

/** Checks all that needs no server, and only then loads the input. */
export async function prepareTraining(
  run: JobRun,
  input: string,
  settings: TrainingSettings,
  methodOptions: MethodOptions,
): Promise<Training> {
  const previous =
    typeof settings.previous === "string"
      ? await openModel(run, settings.previous)
      : settings.previous;
  const isOpen = settings.method === "auto" || settings.method === "any";
  const methods = candidateMethods(
    previous && isOpen ? previous.method : settings.method,
    methodOptions,
  );
  const destinations = await openDestinations(run, input, settings, [
    "assignments.csv",
    "model.json",
    "report.html",
    "summary.json",
  ]);
  const centres =
    typeof methodOptions.centres === "string"
      ? await readCentres(methodOptions.centres, { decimal: settings.decimal, signal: run.signal })
      : undefined;
  const source = await run.whileConnecting(() =>
    run.inspect(
      input,
      previous
        ? readingToRefit(previous, settings)
        : {
            ...readingToFit(settings),
            loadsFeatures: !settings.columns && !destinations.remotePath,
          },
    ),
  );
  const { local } = source;
  await protectInputs(run, destinations, local, centres?.files);

  const planFor = (profiles: readonly ColumnProfile[]): FitPlan => {
    const made = previous
      ? planRefit({ previous, method: methods[0], settings, methodOptions }, profiles)
      : planFit({ settings, methods, methodOptions, centres }, profiles);
    return { ...made, columns: withOutcomes(made.columns, profiles, settings) };
  };
  let plan = local && planFor(local.columns);
  const { cells, rows } = MOST_SCORED_ON_CLIENT;
  const isSmall = local && local.rowCount <= Math.max(rows, cells / local.columns.length);
  const rowsOnClient = isSmall || destinations.folder ? local : undefined;
  const warmedUp =
    methodOptions.engine !== "sql" && warmUp(await run.spark(), { signal: run.signal });
  const coordinates = plan ? namesOf(plan.columns, "number") : [];
  const loaded = await run.load(source, {
    select(profiles) {
      plan ??= planFor(profiles);
      return rowsOnClient ? plan.fitted : [...plan.fitted, ...namesToRead(plan.columns)];
    },
    storedPrefix: destinations.remotePath && STORED,
    bundled: coordinates.length >= FEWEST_BUNDLED && (await warmedUp) ? coordinates : undefined,
  });
  plan ??= planFor(loaded.columns);
  run.warn(...plan.warnings);
  plan = await withCosineForEmbedding(run, plan, loaded);

  await checkOnSpark(run, destinations, input, loaded);
  await warmedUp;
  return { plan, data: loaded.data, profiles: loaded.columns, destinations, rowsOnClient };
}

function readingToFit(settings: TrainingSettings): Interpreting {
  return {
    ...pickReading(settings),
    categorical: [...settings.categorical, ...[settings.label ?? []].flat()],
    text: settings.text,
    interpret,
    isIgnored: (name) =>
      (settings.ignore ?? []).some((ignored) => nameKey(ignored) === nameKey(name)),
    numeric: [settings.weightColumn ?? []].flat(),
  };
}

/** As `predict` reads, and the rows' weights too. */
function readingToRefit(previous: Model, settings: TrainingSettings): InspectOptions {
  const reading = readingFor(previous, settings);
  const weights = settings.weightColumn ?? previous.definition.weightColumn;
  if (weights === undefined) return reading;
  return {
    ...reading,
    numeric: [...(reading.numeric ?? []), weights],
    isIgnored: (name) => nameKey(name) !== nameKey(weights) && reading.isIgnored?.(name) === true,
  };
}

/** Passes the job's signal to a fit, and the fit's progress to the job. */
export function fitControls(run: JobRun): FitOptions {
  return {
    signal: run.signal,
    onProgress: ({ phase, iteration, fraction }) => {
      const detail = iteration === undefined ? "" : `, iteration ${iteration}`;
      run.progress(`Clustering: ${phase}${detail}`, fraction);
    },
  };
}
