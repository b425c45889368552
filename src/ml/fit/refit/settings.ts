import { isDeepStrictEqual } from "node:util";
import { InputError } from "../../../common/input-error.js";
import { OptionError, parseOptions } from "../../../common/options.js";
import { listSome, quote } from "../../../common/wording.js";
import { sameName, type Feature } from "../../features/feature.js";
import { METHODS, type Method } from "../../methods.js";
import { Model } from "../../model/model.js";
import type { PrepareSettings } from "../prepare.js";

type Options = Readonly<Record<string, unknown>>;

/** These options are part of the preparation, so a refit may repeat them and not change them. */
const FIXED = ["scale", "columnWeights", "distance", "p", "gamma"];
/** These are the earlier model's unless they are given. */
const DEFAULTS = ["strategy", "search", "symmetry", "threshold"];

/** A method's settings for a refit, from the options as they were given and from the earlier model. */
export function refitSettings(method: Method, given: Options, previous: Model): PrepareSettings {
  if (!(previous instanceof Model)) {
    throw new InputError("previous must be a model, from fit or loadModel");
  }
  const { options, fixed, title } = METHODS[method];
  const familyOf = (name: Method): string => METHODS[name].family ?? name;
  if (familyOf(previous.method) !== familyOf(method)) {
    const made = METHODS[previous.method].title;
    throw new InputError(`${title} cannot refit a model of ${made}, which works otherwise`);
  }
  const { features, missing, weightColumn, summary } = previous.definition;
  const earlier = (names: readonly string[]): Options =>
    present(Object.fromEntries(names.map((name) => [name, summary.parameters[name]])));
  checkSameColumns(given, features);
  for (const name of FIXED) checkSame(name, given[name], summary.parameters[name]);

  const named = (...kinds: Feature["kind"][]): string[] =>
    features.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);
  const merged = {
    k: previous.k,
    weightColumn,
    ...earlier(DEFAULTS),
    // The other kinds of graph are what a fit comes to by the number of its rows.
    ...(summary.parameters.graph === "approximate" && earlier(["graph"])),
    ...present(given),
    ...earlier(FIXED),
    features: named("number", "vector", "category"),
    text: named("text"),
    categorical: named("category"),
    missing: (given.missing ?? "auto") === "auto" ? missing : given.missing,
    centres: undefined,
    ...fixed,
  };
  const known = Object.entries(present(merged)).filter(([name]) => name in options.shape);
  return parseOptions(options, Object.fromEntries(known));
}

function present(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

function checkSame(option: string, given: unknown, earlier: unknown): void {
  if (given === undefined || given === "auto" || isDeepStrictEqual(given, earlier)) return;
  const had = earlier === undefined ? "none" : JSON.stringify(earlier);
  throw new OptionError(
    option,
    ` cannot change in a refit, and the earlier model has ${had}. Leave it out, or fit anew`,
  );
}

function checkSameColumns(given: Options, features: readonly Feature[]): void {
  const namesIn = (option: string): readonly string[] => (given[option] ?? []) as string[];
  const all = ["features", "categorical", "text"].flatMap(namesIn);
  const has = (names: readonly string[], name: string): boolean =>
    names.some((other) => sameName(other, name));
  const earlier = (kind?: Feature["kind"]): string[] =>
    features.filter((it) => (kind ?? it.kind) === it.kind).map(({ name }) => name);
  const changed = [
    ...namesIn("features").filter((name) => !has(earlier(), name)),
    ...namesIn("categorical").filter((name) => !has(earlier("category"), name)),
    ...namesIn("text").filter((name) => !has(earlier("text"), name)),
    ...(namesIn("features").length > 0 ? earlier().filter((name) => !has(all, name)) : []),
  ];
  if (changed.length > 0) throw changedColumnsError(changed);
}

export function changedColumnsError(names: readonly string[]): InputError {
  return new InputError(
    `A refit keeps the earlier model's columns, and these options differ from it in ${listSome(names.map(quote), 6)}. Leave them out, or fit anew`,
  );
}
