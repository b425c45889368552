import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const RECORDS = fileURLToPath(new URL("../fixtures/releases", import.meta.url));

/** The releases that have been recorded, each named by its commit. */
export const RELEASES = readdirSync(RECORDS).filter((name) => name !== "README.md");

export function recorded(release: string, ...names: string[]): string {
  return join(RECORDS, release, ...names);
}

export function readRecorded(release: string, ...names: string[]) {
  return JSON.parse(readFileSync(recorded(release, ...names), "utf8"));
}

/** Every model that a release saved, with the cluster and distance that it gave each new row. */
export const MODELS = RELEASES.flatMap((release) =>
  Object.entries<([number, number] | null)[]>(readRecorded(release, "labels.json")).map(
    ([name, labels]) => ({
      release,
      name,
      file: recorded(release, "models", `${name}.json`),
      rowsFile: recorded(release, "new-rows.json"),
      rows: readRecorded(release, "new-rows.json"),
      labels,
    }),
  ),
);
