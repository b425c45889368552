import { counted, listSome, quote } from "../../common/wording.js";
import { formatCount } from "../../display/numbers.js";
import { isChoice, undoOf } from "./notice.js";
import type { ChoiceNotice, MissingCounts, Notice, WarningNotice } from "./notice.js";

/** How the reader writes an option, alone or with a value. The jobs pass one that writes flags. */
export type Spelling = (option: string, value?: string) => string;

/** As a program gives it to an estimator: `scale: "none"`. */
const asProperty: Spelling = (option, value) => (value ? `${option}: "${value}"` : option);

/** A choice in words. */
export interface Choice extends Pick<ChoiceNotice, "kind" | "columns"> {
  /** One line that says what was done and why, and ends with `undo`. */
  readonly sentence: string;
  /** The option that undoes it. */
  readonly undo: string;
}

/** The two lists of a summary that put its notices into words. */
export function wordNotices(
  notices: readonly Notice[],
  spell = asProperty,
): { preparation: Choice[]; warnings: string[] } {
  return {
    preparation: notices.filter(isChoice).map((choice) => ({
      kind: choice.kind,
      columns: choice.columns,
      sentence: wordNotice(choice, spell),
      undo: spell(...undoOf(choice)),
    })),
    warnings: notices
      .filter((notice) => !isChoice(notice) || notice.drastic)
      .map((notice) => wordNotice(notice, spell)),
  };
}

export function wordNotice(notice: Notice, spell = asProperty): string {
  return isChoice(notice)
    ? `${wordChoice(notice)}. To change that: ${spell(...undoOf(notice))}`
    : wordWarning(notice, spell);
}

function wordChoice(choice: ChoiceNotice): string {
  const names = listSome(choice.columns.map(quote), 4);
  switch (choice.kind) {
    case "filled": {
      const loss = `${formatCount(choice.incompleteRows)} of ${counted(choice.rows, "row")}`;
      return `Missing values were filled with the mean or mode, as skipping would lose ${loss}: ${listMissing(choice.missing)}`;
    }
    case "scaled":
      return `Columns were standardised, so that no unit decides the clusters: ${names}`;
    case "grouped":
      return `Scaled ${names} by the spread inside the groups, which keeps those apart`;
    case "idle":
      return `Gave little weight to ${names}, whose gaps the other columns' groups do not share`;
    case "strays":
      return `Standardised ${names} without counting a few values far from the rest`;
    case "shared":
      return `Kept the proportions of the numbers in ${names}, which seem to share a unit`;
    case "log":
      return `Put ${names} on a log scale, so that a long tail does not decide the clusters`;
    case "indicator":
      return `Weighed ${names} as yes or no, so that a rare value is no extreme one`;
    case "oneHot":
      return `Weighed the one-hot columns ${names} as the categories that they spell`;
    case "mostlyZero":
      return `Weighed ${names} much as yes or no, since most rows have one and the same value`;
    case "categories":
      return `A mismatch in ${names} counts as much as a usual difference in a number`;
  }
}

function wordWarning(notice: WarningNotice, spell: Spelling): string {
  switch (notice.kind) {
    case "sqlFallback":
      return `The server cannot run the kernel (${notice.cause}), so the slower SQL engine was used.`;
    case "noCache":
      return `The server refused to cache rows (${notice.cause}), so each pass read the input again.`;
    case "missingSkipped": {
      const rows = notice.rows === 1 ? "1 row was" : `${notice.rows} rows were`;
      return `${rows} skipped for missing values: ${listMissing(notice.missing)}.`;
    }
    case "missingFilled":
      return `Missing values were filled with the mean or mode: ${listMissing(notice.missing)}.`;
    case "uniqueCategory":
      return `Column ${quote(notice.column)} differs in nearly every row, so as a category it groups nothing.`;

    case "kAtLimit":
      return `k is ${notice.k}, the most that was tried. There may be more clusters.`;
    case "otherK":
      return `The groups have changed, and a fresh fit would find ${notice.k}. To refit with as many, set ${spell("k")}.`;
    case "noRealGroups":
      return "There are no real groups, so k is uncertain, and the clusters are only segments.";
    case "fewerClusters": {
      const cause = {
        distinctRows: `there are only ${notice.available} distinct rows`,
        landmarks: `there are only ${notice.available} landmarks`,
        emptyClusters: "the others ended up empty",
        graph: "the graph tells no more apart",
      }[notice.cause];
      return `Found ${notice.found} of the ${notice.wanted} clusters that were asked for, as ${cause}.`;
    }
    case "tinyClusters": {
      const [{ id, size }, ...more] = notice.clusters;
      const found =
        more.length === 0
          ? `Cluster ${id} has only ${size === 1 ? "one row" : `${size} rows`}`
          : `Clusters ${listSome(
              notice.clusters.map((tiny) => String(tiny.id)),
              12,
            )} have only one or two rows each`;
      return `${found}, which points to outliers. Removing those may give better clusters.`;
    }
    case "outliers": {
      const { rows } = notice;
      const found = rows === 1 ? "1 row is an outlier" : `${formatCount(rows)} rows are outliers`;
      return `${found}, far from every cluster. Outliers join the nearest cluster, but move no centre.`;
    }
    case "centresNotConverged":
      return `The centres were still moving at the limit of ${notice.maxIterations} iterations.`;

    case "sweepCutShort":
      return `The sweep ends at ${notice.distinctRows}, the number of distinct rows.`;
    case "bestKOutsideSweep":
      return `The best k is ${notice.k}, which lies outside the range that was swept.`;

    case "landmarks":
      return (
        `The graph holds ${formatCount(notice.landmarks)} landmarks out of ` +
        `${formatCount(notice.distinctRows)} distinct rows, and each other row follows its ` +
        `nearest one. To use them all: ${spell("graph", notice.fullGraph)}`
      );
    case "fewerNeighbours":
      return `There are only ${notice.distinctRows} distinct rows, so each has ${notice.neighbours} neighbours.`;
    case "poorRecall":
      return (
        `The search found only ${Math.round(100 * notice.recall)}% of the rows' nearest neighbours, ` +
        "and rows a little farther off stand in for the rest. Fewer columns would raise that."
      );
    case "smallComponents":
      return (
        `The graph has ${notice.components} connected components. The smallest ${notice.small}, ` +
        `with ${notice.rows} rows in all, joined the clusters nearest to them. ` +
        "More neighbours may connect them."
      );
    case "eigenvectorsNotConverged":
      return (
        `The eigenvectors did not converge within the limit of ${notice.maxIterations} iterations, ` +
        `so the clusters are approximate. Raise ${spell("maxIterations")} or ${spell("neighbours")}.`
      );
    case "toleranceOutOfReach":
      return (
        `The eigenvectors did not converge to ${notice.tolerance}, which is closer than the solver ` +
        `on the cluster gets. Raise ${spell("tolerance")}, or use ${spell("graph", "exact")}.`
      );
  }
}

/** `3 in "age", 1 in "spend"`. */
export function listMissing(missing: MissingCounts): string {
  const most = 5;
  const listed = Object.entries(missing).map(([name, count]) => `${count} in ${quote(name)}`);
  const more = listed.length > most ? ` and more in ${listed.length - most} other columns` : "";
  return listed.slice(0, most).join(", ") + more;
}
