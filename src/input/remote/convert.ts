import { F, isNumeric, T, type Column, type DataType } from "../../dataframe/index.js";
import { WHOLE_WITH_POINT } from "../profile/cell-text.js";
import { missingCodes } from "../profile/convert.js";
import { magnitudePattern, SIGNS, SPACES, type DecimalMark } from "../profile/numbers.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import { vectorInText } from "./vectors.js";

/** Spark's reading of a column's cells. `profile/convert.ts` does the same on the client. */
export function sparkValue(cell: Column, stored: DataType, column: PlannedColumn): Column {
  switch (column.profile.type) {
    case "number": {
      const value = isNumeric(stored)
        ? cell.cast(T.double)
        : parseNumber(sparkText(cell, stored), column.mark);
      const codes = missingCodes(column);
      // NaN is larger than infinity in Spark.
      const isFinite = F.abs(value).lt(Infinity);
      return F.when(codes.length > 0 ? isFinite.and(value.isin(...codes).not()) : isFinite, value);
    }
    case "string":
      return F.regexp_replace(
        presentText(cell, stored, column.missingValues),
        WHOLE_WITH_POINT.source,
        "$1",
      );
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
    case "string":
      return F.btrim(F.replace(cell, F.lit("\u00a0"), F.lit(" ")), F.lit(" \t\r\n"));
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

  const spaced = F.translate(F.regexp_replace(text, `${SPACES}+`, " "), "−–", "--");
  const sign = `(?: ?(?:${SIGNS}) ?)?`;
  const written = `^[(+-]?${sign}-? ?(${magnitudePattern(mark)})${sign}[)-]?$`;
  const magnitude = toDouble(F.regexp_extract(spaced, written, 1));
  const direction = F.when(spaced.rlike(String.raw`^\D*[-(]|-$`), -1).otherwise(1);
  return F.when(text.rlike(plain), toDouble(text)).otherwise(magnitude.multiply(direction));
}
