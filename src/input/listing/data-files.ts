// What a file's name says about whether it holds data. Paths have forward slashes.
import { InputError } from "../../common/input-error.js";
import { listSome, quoteWhole } from "../../common/wording.js";
import { hasDataExtension } from "../files/detect-format.js";

export const BY_GLOB = "A glob chooses the files";

/**
 * Names of files and folders that are never data: hidden ones, the markers, logs and staging folders
 * of Spark, Hive and Sparkwright, and what macOS and Excel leave. Spark runs this pattern too.
 */
export const CLUTTER =
  /^(\.|~\$|_sparkwright|_(started|committed)_|_tmp\.|(_SUCCESS|_temporary|_(common_|spark_)?metadata|_delta_log|_checkpoints?|_impala_insert_staging|__MACOSX)$)|\._COPYING_$/;
const NOTES = /(^|\/)(readme[^/]*|licen[cs]e[^/.]*(\.(txt|md|rst|html?|pdf))?)$/i;
/** Hadoop and Hive write their parts without an extension. */
const PART = /(^|\/)(part-[^/.]*|\d{6}_\d+[^/.]*)$/;
/** A log that says which files count, or a folder of a transactional Hive table. */
const LOGGED =
  /(^|\/)((_delta_log|\.hoodie|_spark_metadata|(base|(delete_)?delta_\d{7})_\d{7}\w*)\/|metadata\/[v\d][^/]*\.metadata\.json$)/;

export function isClutter(path: string): boolean {
  return path.split("/").some((name) => CLUTTER.test(name));
}

/** False for a marker, a README and the like. */
export function mayHoldData(path: string): boolean {
  return !isClutter(path) && !NOTES.test(path);
}

/** Puts part-2 before part-10. */
export function inReadingOrder(paths: readonly string[]): string[] {
  return paths.toSorted(new Intl.Collator("en", { numeric: true }).compare);
}

/**
 * Of the files in a folder or an archive, those that hold data, in reading order. The others are
 * named in a warning. With `anyExtension`, only notes are passed over.
 */
export function chooseDataFiles(
  paths: readonly string[],
  {
    label,
    howToChoose,
    anyExtension,
  }: { label: string; howToChoose: string; anyExtension?: boolean },
  warnings: Set<string>,
): string[] {
  const logged = paths.find((path) => LOGGED.test(path));
  if (logged !== undefined) {
    throw new InputError(
      `${label} holds a table whose log says which files count, as ${quoteWhole(logged)} shows. ` +
        `Give the table's name in the catalog, or unpack it if it is an archive`,
    );
  }
  const all = inReadingOrder(paths.filter((path) => !isClutter(path)));
  const candidates = all.filter(mayHoldData);
  const named = candidates.filter((path) => hasDataExtension(path) || PART.test(path));
  const chosen = new Set(named.length > 0 && !anyExtension ? named : candidates);
  warnIgnored(
    all.filter((path) => !chosen.has(path)),
    label,
    howToChoose,
    warnings,
  );
  return [...chosen];
}

export function warnIgnored(
  names: readonly string[],
  label: string,
  advice: string,
  warnings: Set<string>,
): void {
  if (names.length === 0) return;
  warnings.add(`Ignored ${listSome(names.map(quoteWhole), 5)} in ${label}. ${advice}`);
}
