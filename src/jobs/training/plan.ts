import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { findColumn } from "../../input/column-names.js";
import type { ColumnProfile } from "../../input/types.js";
import type { PrepareSettings } from "../../ml/fit/prepare.js";
import type { Model } from "../../ml/index.js";
import { takesCategories, type Method } from "../../ml/methods.js";
import type { ColumnChoice } from "../../report/summary.js";
import type { ColumnSettings } from "../options.js";
import { matchCentres, type CentresFile } from "./centres.js";
import {
  chooseColumns,
  columnWarnings,
  distanceForText,
  namesOf,
  withoutCategories,
} from "./columns.js";
import { chooseMethod, settingsFor, type MethodOptions } from "./methods.js";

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
  /** The model that a refit starts from. */
  readonly previous?: Model;
  readonly columns: ColumnChoice;
  /** The features, and the weights if there are any. */
  readonly fitted: readonly string[];
  /** What the job asks of the method, and the same with the method's defaults. */
  readonly options: MethodOptions;
  readonly settings: PrepareSettings;
  readonly warnings: readonly string[];
}

/** Fits a request to the input's columns. Every mistake that is left in it is found here. */
export function planFit(request: FitRequest, profiles: readonly ColumnProfile[]): FitPlan {
  const { settings, methodOptions, centres } = request;
  const chosen = chooseColumns(profiles, settings);
  const method = chooseMethod(request.methods, namesOf(chosen, "category").length > 0);
  const { choice: columns, warnings } = takesCategories(method)
    ? { choice: chosen, warnings: [] }
    : withoutCategories(chosen, method);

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
  const forText = distanceForText(columns, method, methodOptions);
  const options = {
    ...forText.options,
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
  const fitted = [...columns.used.map(({ name }) => name), ...weightColumn];
  const said = [...columnWarnings(profiles, columns, settings), ...warnings, ...forText.warnings];
  return {
    method,
    columns,
    fitted,
    options,
    settings: settingsFor(method, options),
    warnings: said,
  };
}
