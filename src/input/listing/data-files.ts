import { quoteWhole } from "../../common/wording.js";
import { formatByExtension } from "../files/detect-format.js";

export const BY_GLOB = "A glob chooses the files";

/** The markers of Spark and Hadoop, what macOS adds to a zip archive, and Excel's lock files. */
const CLUTTER =
  /^(_SUCCESS|_temporary|_(common_)?metadata|_(started|committed)_.*|__MACOSX|~\$.*)$/;
const NOTES = /(^|\/)(readme|licen[cs]e)[^/]*$/i;

function isClutter(path: string): boolean {
  return path.split("/").some((part) => CLUTTER.test(part));
}

/** False for a marker, a README and the like. The path has forward slashes. */
export function mayHoldData(path: string): boolean {
  return !isClutter(path) && !NOTES.test(path);
}

/** Drops clutter from paths with forward slashes, and puts part-2 before part-10. */
export function inReadingOrder(paths: readonly string[]): string[] {
  return paths
    .filter((path) => !isClutter(path))
    .sort(new Intl.Collator("en", { numeric: true }).compare);
}

/** Of the files in a folder or an archive, those that hold data. Notes often lie beside them. */
export function chooseDataFiles(
  paths: readonly string[],
  label: string,
  howToChoose: string,
  warnings: Set<string>,
): string[] {
  const candidates = paths.filter((path) => !NOTES.test(path));
  const named = candidates.filter(formatByExtension);
  const chosen = new Set(named.length > 0 ? named : candidates);
  const ignored = paths.filter((path) => !chosen.has(path));
  if (ignored.length > 0) {
    warnings.add(
      `Ignored ${ignored.length} of the files in ${label}, such as ${quoteWhole(ignored[0])}. ${howToChoose}`,
    );
  }
  return [...chosen];
}
