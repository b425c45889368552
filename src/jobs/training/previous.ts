import { findColumn } from "../../input/column-names.js";
import type { ColumnProfile } from "../../input/types.js";
import { changedColumnsError, refitSettings } from "../../ml/fit/refit/settings.js";
import type { Model } from "../../ml/index.js";
import type { Method } from "../../ml/methods.js";
import { matchFeatures } from "../labelling/match-features.js";
import type { ColumnSettings } from "../options.js";
import type { MethodOptions } from "./methods.js";
import type { FitPlan } from "./plan.js";

/** What the user asked of a refit. */
export interface RefitRequest {
  readonly previous: Model;
  readonly method: Method;
  readonly settings: ColumnSettings;
  readonly methodOptions: MethodOptions;
}

/**
 * The plan of a refit, which has the earlier model's columns. A scheduled command may repeat the
 * flags of the first fit, so only those that ask for something else are refused.
 */
export function planRefit(
  { previous, method, settings, methodOptions }: RefitRequest,
  profiles: readonly ColumnProfile[],
): FitPlan {
  const columns = matchFeatures(previous, profiles, settings.label);
  const used = columns.used.map(({ name }) => name);
  const exact = (name: string): string => findColumn(profiles, name).name;
  // This input may spell a column otherwise than the model does.
  const inModel = (name: string): string =>
    previous.features.find((_, at) => used[at] === exact(name))?.name ?? name;

  const weightedBy = settings.weightColumn ?? previous.definition.weightColumn;
  const weightColumn = weightedBy === undefined ? undefined : exact(weightedBy);
  const barred = [...(settings.ignore ?? []), columns.label, weightColumn].flatMap((name) =>
    name === undefined ? [] : exact(name),
  );
  const clashes = barred.filter((name) => used.includes(name));
  if (clashes.length > 0) throw changedColumnsError(clashes);

  const chosen = (names: readonly string[] = []): string[] =>
    names.filter((name) => !barred.includes(exact(name))).map(inModel);
  const weights = Object.entries(settings.columnWeights);
  const options = {
    ...methodOptions,
    features: chosen(settings.columns),
    categorical: chosen(settings.categorical),
    text: chosen(settings.text),
    scale: settings.scale,
    missing: settings.missing,
    ...(weights.length > 0 && {
      columnWeights: Object.fromEntries(weights.map(([name, weight]) => [inModel(name), weight])),
    }),
    weightColumn,
  };
  return {
    method,
    previous,
    columns,
    fitted: weightColumn === undefined ? used : [...used, weightColumn],
    options,
    settings: refitSettings(method, options, previous),
    warnings: [],
  };
}
