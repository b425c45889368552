import type { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { canopyOptions } from "../../ml/canopy/options.js";
import { kMeansOptions } from "../../ml/kmeans/options.js";
import { kPrototypesOptions } from "../../ml/kprototypes/options.js";
import type { Method } from "../../ml/model/summary.js";
import { featureOptions } from "../../ml/options.js";
import { spectralOptions } from "../../ml/spectral/options.js";
import { flagName } from "../command-line.js";

/** In the order that `auto` prefers them for numeric columns. */
const SCHEMAS: Readonly<Record<Method, z.ZodObject<Record<string, z.ZodType>>>> = {
  canopy: canopyOptions,
  kmeans: kMeansOptions,
  kprototypes: kPrototypesOptions,
  scos: spectralOptions,
  ascos: spectralOptions,
};
const METHODS = Object.keys(SCHEMAS) as Method[];

/** The job has rules and defaults of its own for these options of estimators. */
const DECIDED_BY_JOB = new Set(["method", "categorical", ...Object.keys(featureOptions)]);

/** Options of estimators, by name. */
export type MethodOptions = Readonly<Record<string, unknown>>;

/** Of a job's options as they were given, those that tune the estimator. */
export function methodOptionsOf(options: object): MethodOptions {
  const isMethodOption = (name: string): boolean =>
    !DECIDED_BY_JOB.has(name) && METHODS.some((method) => has(method, name));
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== undefined && isMethodOption(name)),
  );
}

function has(method: Method, option: string): boolean {
  return option in SCHEMAS[method].shape;
}

/** The methods that were asked for and have all these options. There is one at least. */
export function candidateMethods(
  asked: Method | "auto" | "any",
  methodOptions: MethodOptions,
): Method[] {
  const names = Object.keys(methodOptions);
  const takes = (method: Method, name: string): boolean =>
    has(method, name) &&
    (name !== "distance" ||
      SCHEMAS[method].shape.distance.safeParse(methodOptions.distance).success);
  const isOpen = asked === "auto" || asked === "any";
  const methods = isOpen ? METHODS : [asked];
  const candidates = methods.filter((method) => names.every((name) => takes(method, name)));
  if (candidates.length > 0) return candidates;

  const owners = names
    .filter((name) => !methods.every((method) => takes(method, name)))
    .map((name) => {
      const flag =
        name === "distance" ? `distance ${String(methodOptions.distance)}` : flagName(name);
      return `--${flag} is for ${METHODS.filter((method) => takes(method, name)).join(", ")}`;
    });
  const problem = isOpen ? "No method has all" : `The method ${asked} lacks some`;
  throw new InputError(`${problem} of these options: ${owners.join("; ")}`);
}

export function chooseMethod(candidates: readonly Method[], hasCategories: boolean): Method {
  return hasCategories && candidates.includes("kprototypes") ? "kprototypes" : candidates[0];
}
