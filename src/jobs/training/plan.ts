import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { findColumn } from "../../input/column-names.js";
import type { ColumnProfile } from "../../input/types.js";
import { CanopyKMeans, KMeans, KPrototypes, SpectralClustering } from "../../ml/index.js";
import type { Method } from "../../ml/model/summary.js";
import type { ColumnChoice } from "../../report/summary.js";
import type { ColumnSettings } from "../options.js";
import { matchCentres, type CentresFile } from "./centres.js";
import { chooseColumns, columnWarnings, namesOf, withoutCategories } from "./columns.js";
import { chooseMethod, type MethodOptions } from "./methods.js";

export type Estimator = KMeans | CanopyKMeans | KPrototypes | SpectralClustering;

/** What the user asked of a fit. */
export interface FitRequest {
  readonly settings: ColumnSettings;
  readonly methods: readonly Method[];
  readonly methodOptions: MethodOptions;
  readonly centres?: CentresFile;
}

/** What will be fitted, on which columns. */
export interface FitPlan {
  readonly method: Method;
  readonly columns: ColumnChoice;
  /** The features, and the weights if there are any. */
  readonly fitted: readonly string[];
  /** Checked by the method's estimator. */
  readonly options: MethodOptions;
  readonly warnings: readonly string[];
}

/** Fits a request to the input's columns. Every mistake that is left in it is found here. */
export function planFit(request: FitRequest, profiles: readonly ColumnProfile[]): FitPlan {
  const { settings, methodOptions, centres } = request;
  const chosen = chooseColumns(profiles, settings);
  const method = chooseMethod(request.methods, namesOf(chosen, "category").length > 0);
  const { choice: columns, warnings } =
    method === "kprototypes" ? { choice: chosen, warnings: [] } : withoutCategories(chosen, method);

  const exact = (name: string): string => findColumn(profiles, name).name;
  const featureNamed = (given: string): string => {
    const name = exact(given);
    const leftOut = columns.leftOut.find((column) => column.name === name);
    if (!leftOut) return name;
    throw new InputError(
      `--column-weights names ${quote(name)}, which is left out because ${leftOut.reason}`,
    );
  };
  const weights = Object.entries(settings.columnWeights);
  const weightColumn = settings.weightColumn === undefined ? [] : [exact(settings.weightColumn)];
  const codes = namesOf(columns, "category").filter(
    (name) => findColumn(profiles, name).type === "number",
  );
  const options = {
    ...methodOptions,
    features: namesOf(columns, "number", "vector", "category"),
    text: namesOf(columns, "text"),
    ...(codes.length > 0 && { categorical: codes }),
    scale: settings.scale,
    missing: settings.missing,
    columnWeights: Object.fromEntries(
      weights.map(([name, weight]) => [featureNamed(name), weight]),
    ),
    ...(weightColumn.length > 0 && { weightColumn: weightColumn[0] }),
    ...(centres && { centres: matchCentres(centres, columns.used) }),
  };
  // The constructor checks the options, before any row is loaded.
  createEstimator(method, options);
  const fitted = [...columns.used.map(({ name }) => name), ...weightColumn];
  const said = [...columnWarnings(profiles, columns, settings), ...warnings];
  return { method, columns, fitted, options, warnings: said };
}

export function createEstimator(method: Method, options: MethodOptions): Estimator {
  switch (method) {
    case "canopy":
      return new CanopyKMeans(options);
    case "kmeans":
      return new KMeans(options);
    case "kprototypes":
      return new KPrototypes(options);
    case "scos":
    case "ascos":
      return new SpectralClustering({ ...options, method });
  }
}
