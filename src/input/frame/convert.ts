import { F, isIntegral, isNumeric, T, type Column, type DataType } from "../../dataframe/index.js";
import { finiteOrNull, isFinite } from "../../ml/features/expressions.js";
import { BLANK } from "../../ml/features/feature.js";
import { tidyColumn } from "../../ml/features/tidy-column.js";
import { WHITE_SPACE, WHOLE_WITH_POINT } from "../cells/cell-text.js";
import { missingCodes } from "../profile/convert.js";
import {
  LOOK_ALIKES,
  magnitudePattern,
  NEGATIVE,
  WITH_SIGN,
  type DecimalMark,
} from "../cells/numbers.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { vectorInText } from "./vectors.js";

/** Spark's reading of a column's cells. `profile/convert.ts` does the same on the client. */
export function sparkValue(cell: Column, stored: DataType, column: PlannedColumn): Column {
  switch (column.profile.type) {
    case "number": {
      const value = isNumeric(stored)
        ? cell.cast(T.double)
        : parseNumber(stored.kind === "string" ? cell : sparkText(cell, stored), column.mark);
      const codes = missingCodes(column);
      // Integers are always finite, and a wide table is planned faster without the check.
      if (isIntegral(stored) && codes.length === 0) return value;
      if (codes.length === 0) return finiteOrNull(value);
      return F.when(isFinite(value).and(value.isin(...codes).not()), value);
    }
    case "string": {
      const present = presentText(cell, stored, column.missingValues);
      // Composing accents takes a large plan, so only a value that is kept as text gets it.
      const text =
        stored.kind === "string" ? F.when(present.isNotNull(), tidyColumn(cell)) : present;
      const value = F.regexp_replace(text, WHOLE_WITH_POINT.source, "$1");
      return column.profile.blank ? F.coalesce(value, F.lit(BLANK)) : value;
    }
    case "boolean":
      if (stored.kind === "boolean") return cell;
      return F.when(F.lower(sparkText(cell, stored)).eq("true"), true).when(
        F.lower(sparkText(cell, stored)).eq("false"),
        false,
      );
    case "array":
      if (stored.kind === "string") return vectorInText(sparkText(cell, stored));
      return cell.cast(T.array(T.double));
  }
}

/** The cell as trimmed text, or null if it is empty or one of the spellings. */
export function presentText(cell: Column, stored: DataType, missing: Iterable<string>): Column {
  const text = sparkText(cell, stored);
  return F.when(text.isin("", ...missing).not(), text);
}

function sparkText(cell: Column, stored: DataType): Column {
  switch (stored.kind) {
    case "string": {
      const spaced = F.replace(
        F.replace(cell, F.lit("\u00a0"), F.lit(" ")),
        F.lit("\u202f"),
        F.lit(" "),
      );
      return F.btrim(F.replace(spaced, F.lit("\0"), F.lit("")), F.lit(WHITE_SPACE));
    }
    case "float":
    case "double": {
      // Spark writes ten million as 1.0E7.
      const whole = cell.try_cast(T.long);
      return F.when(cell.eq(whole), whole.cast(T.string)).otherwise(cell.cast(T.string));
    }
    default:
      return cell.cast(T.string);
  }
}

function parseNumber(text: Column, mark: DecimalMark): Column {
  const [decimal, group] = mark === "point" ? [".", ","] : [",", "."];
  const toDouble = (digits: Column): Column =>
    F.translate(digits, `${decimal}${group} '’`, ".").try_cast(T.double);
  const plain = String.raw`^[+-]?\d+([${decimal}]\d*)?([eE][+-]?\d+)?$`;

  const alike = F.translate(text, LOOK_ALIKES.from, LOOK_ALIKES.to);
  const bare = F.regexp_replace(
    F.trim(F.regexp_replace(alike, " {2,}", " ")),
    WITH_SIGN,
    "$1$2$3$4",
  );
  const unsigned = F.regexp_replace(bare, String.raw`${NEGATIVE}|^\+`, "$1$2$3");
  const magnitude = toDouble(F.regexp_extract(unsigned, `^${magnitudePattern(mark)}$`, 0));
  const direction = F.when(bare.rlike(NEGATIVE), -1).otherwise(1);
  const plainValue = mark === "point" ? text.try_cast(T.double) : toDouble(text);
  return F.when(text.rlike(plain), plainValue).otherwise(magnitude.multiply(direction));
}
