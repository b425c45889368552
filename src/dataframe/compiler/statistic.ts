import type { Relation } from "../../connect/generated/spark/connect/relations_pb.js";
import type { Statistic } from "../plan/operation.js";
import { quoteName } from "../types/index.js";
import type { ExpressionCompiler } from "./expression.js";
import { compileLiteral } from "./literal.js";
import type { RelationChoice } from "./messages.js";

/** The server parses the column names of all these operations, so each one is quoted. */
export function compileStatistic(
  node: Statistic,
  input: Relation,
  compile: ExpressionCompiler,
): RelationChoice {
  const cols = "names" in node ? node.names.map(quoteName) : [];
  switch (node.kind) {
    case "fillNa":
      return { case: "fillNa", value: { input, cols, values: node.values.map(compileLiteral) } };
    case "dropNa":
      return { case: "dropNa", value: { input, cols, minNonNulls: node.minPresent } };
    case "replace": {
      const replacements = node.pairs.map(([from, to]) => ({
        oldValue: compileLiteral(from),
        newValue: compileLiteral(to),
      }));
      return { case: "replace", value: { input, cols, replacements } };
    }
    case "summary":
      return { case: "summary", value: { input, statistics: [...node.statistics] } };
    case "cov":
    case "corr":
    case "crosstab":
      return {
        case: node.kind,
        value: { input, col1: quoteName(node.first), col2: quoteName(node.second) },
      };
    case "approxQuantile":
      return {
        case: "approxQuantile",
        value: { input, cols, probabilities: [...node.probabilities], relativeError: node.error },
      };
    case "freqItems":
      return { case: "freqItems", value: { input, cols, support: node.support } };
    case "sampleBy": {
      const fractions = node.fractions.map(([stratum, fraction]) => ({
        stratum: compileLiteral(stratum),
        fraction,
      }));
      const col = compile.one(node.column);
      return { case: "sampleBy", value: { input, col, fractions, seed: node.seed } };
    }
  }
}
