import { counted } from "../../common/wording.js";
import { formatNumber } from "../../display/numbers.js";
import type { ModelDescription, PreparedColumn } from "../../jobs/describe.js";
import { METHODS } from "../../ml/methods.js";
import { describeRefit } from "../../report/refit.js";
import { harmless } from "../terminal/harmless.js";
import { formatClusters } from "./clusters.js";
import { labelledLines } from "./labelled-lines.js";
import { paragraphs } from "./summaries.js";

const COLUMNS_LISTED = 40;
const POLICIES = {
  fail: "are an error",
  skip: "leave a row without a cluster",
  fill: "are filled",
};

export function formatModel(model: ModelDescription, width: number): string {
  const { method, k, rows, parameters, columns, preparation = [], missingPolicy, lacks } = model;
  const text = (value: unknown): string | undefined =>
    typeof value === "string" ? harmless(value) : undefined;
  const listed = columns
    .slice(0, COLUMNS_LISTED)
    .map((column) => [harmless(column.name), treatment(column, missingPolicy === "fill")] as const);
  const logScaled = columns.flatMap(({ name, knee }) => (knee === undefined ? [] : name));
  const unlisted = columns.length - listed.length;
  return paragraphs(
    [`${METHODS[method].title}: ${counted(k, "cluster")}, fitted on ${counted(rows, "row")}.`],
    [
      labelledLines([
        ["Fitted", text(model.fittedAt)],
        ["Release", text(model.release)],
        ["Format", String(model.formatVersion)],
        ["Distance", text(parameters.distance)],
        ["Row weights", text(parameters.weightColumn)],
        ["Missing values", POLICIES[missingPolicy]],
      ]),
      ...lacks.map((what) => `The model lacks ${what}.`),
    ],
    [
      labelledLines(listed),
      ...(unlisted > 0 ? [`--json lists ${counted(unlisted, "more column")}`] : []),
    ],
    preparation.map(({ sentence }) => harmless(sentence)),
    [formatClusters({ clusters: model.clusters, logScaled }, width)],
    describeRefit(model).map(harmless),
  );
}

function treatment(column: PreparedColumn, isFilled: boolean): string {
  const { kind, length = 0, mismatchCost = 0, fill } = column;
  if (kind === "vector") return `vector of ${counted(length, "number")}`;
  if (kind === "text") return `text, as TF-IDF of ${counted(length, "term")}`;
  const how =
    kind === "number"
      ? `number, as ${formula(column)}`
      : `category, where a mismatch costs ${formatNumber(mismatchCost)}`;
  const standIn = typeof fill === "number" ? formatNumber(fill) : harmless(String(fill));
  return isFilled ? `${how}; ${standIn} if missing` : how;
}

function formula({ knee, offset = 0, factor = 1 }: PreparedColumn): string {
  const value = knee === undefined ? "x" : `sign(x) ln(1 + |x| / ${formatNumber(knee)})`;
  const shift = `${offset < 0 ? "+" : "-"} ${formatNumber(Math.abs(offset))}`;
  const shifted = offset === 0 ? value : `(${value} ${shift})`;
  if (factor === 1) return shifted === "x" ? "it is" : shifted;
  return `${shifted} / ${formatNumber(1 / factor)}`;
}
