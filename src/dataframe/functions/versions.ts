import type { SparkError } from "../../connect/index.js";

/** A release of Spark after 4.0, the oldest that is supported. */
type Version = `4.${string}`;

export interface Versions {
  /** The release that brought the function. */
  readonly since?: Version;
  /** By number of arguments, the release that brought that form of an older function. */
  readonly formsSince?: Readonly<Record<number, Version>>;
}

const versionsByName = new Map<string, Versions>();

export function recordVersions(name: string, { since, formsSince }: Versions): void {
  if (since ?? formsSince) versionsByName.set(name, { since, formsSince });
}

/** The release that a call needs, or `undefined` when every supported one will do. */
export function versionNeeded(name: string, argumentCount: number): Version | undefined {
  const versions = versionsByName.get(name);
  return versions?.formsSince?.[argumentCount] ?? versions?.since;
}

/** Names the release needed, if the error means that the server is too old for a function. */
export function describeMissingFunction({
  errorClass,
  parameters,
}: SparkError): string | undefined {
  if (errorClass === "UNRESOLVED_ROUTINE") {
    const name = unquote(parameters.routineName);
    const version = versionsByName.get(name)?.since;
    return version && `F.${name} needs Spark ${version} or later`;
  }
  if (errorClass?.startsWith("WRONG_NUM_ARGS")) {
    const name = unquote(parameters.functionName);
    const count = Number(parameters.actualNum);
    const version = versionsByName.get(name)?.formsSince?.[count];
    return version && `F.${name} with ${count} arguments needs Spark ${version} or later`;
  }
  return undefined;
}

function unquote(name = ""): string {
  return name.replaceAll("`", "");
}
