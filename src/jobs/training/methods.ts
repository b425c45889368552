import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import type { PrepareSettings } from "../../ml/fit/prepare.js";
import { ALL_METHODS, METHODS, takesCategories, type Method } from "../../ml/methods.js";
import { featureOptions } from "../../ml/options.js";
import { flagName } from "../command-line.js";

/** The job has rules and defaults of its own for these options of estimators. */
const DECIDED_BY_JOB = new Set(["method", "categorical", ...Object.keys(featureOptions)]);

/** Options of estimators, by name. */
export type MethodOptions = Readonly<Record<string, unknown>>;

/** Of a job's options as they were given, those that tune the estimator. */
export function methodOptionsOf(options: object): MethodOptions {
  const isMethodOption = (name: string): boolean =>
    !DECIDED_BY_JOB.has(name) && ALL_METHODS.some((method) => has(method, name));
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== undefined && isMethodOption(name)),
  );
}

function has(method: Method, option: string): boolean {
  return option in METHODS[method].options.shape;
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
      METHODS[method].options.shape.distance.safeParse(methodOptions.distance).success);
  const isOpen = asked === "auto" || asked === "any";
  const methods = isOpen ? ALL_METHODS : [asked];
  const candidates = methods.filter((method) => names.every((name) => takes(method, name)));
  if (candidates.length > 0) return candidates;

  const owners = names
    .filter((name) => !methods.every((method) => takes(method, name)))
    .map((name) => {
      const flag =
        name === "distance" ? `distance ${String(methodOptions.distance)}` : flagName(name);
      return `--${flag} is for ${ALL_METHODS.filter((method) => takes(method, name)).join(", ")}`;
    });
  const problem = isOpen ? "No method has all" : `The method ${asked} lacks some`;
  throw new InputError(`${problem} of these options: ${owners.join("; ")}`);
}

export function chooseMethod(candidates: readonly Method[], hasCategories: boolean): Method {
  return (hasCategories ? candidates.find(takesCategories) : undefined) ?? candidates[0];
}

/** Adds a method's own defaults, and applies the rules that only it has. */
export function settingsFor(method: Method, options: MethodOptions): PrepareSettings {
  const row = METHODS[method];
  return parseOptions(row.options, { ...options, ...row.fixed });
}
