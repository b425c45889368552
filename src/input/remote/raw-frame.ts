import {
  F,
  isNested,
  isNumeric,
  T,
  type Column,
  type DataFrame,
  type DataType,
  type Field,
} from "../../dataframe/index.js";
import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { nameKey } from "../column-names.js";
import { BY_GLOB } from "../listing/data-files.js";
import { partitionsOf } from "../listing/list-input.js";
import type { InputFormat } from "../options.js";
import { missingCodes } from "../profile/convert.js";
import type { PlannedColumn } from "../profile/plan-column.js";
import type { TableHead } from "../profile/profiler.js";
import type { RawCell } from "../table.js";
import { sparkValue } from "../frame/convert.js";
import { storedVector } from "../frame/vectors.js";
import { FILE, type ListedSource } from "./source.js";

export interface RawColumn {
  readonly stored: Column;
  /** The stored value in one of the few types that columns are judged from. */
  readonly cell: Column;
  /** Of `cell`: a number, a string, a boolean or a list of doubles. */
  readonly type: DataType;
  /** The string is the JSON or Base64 of something else. */
  readonly nested?: boolean;
  /** Gives a result if every cell is known to be a plain number or missing, under this judgement. */
  readonly asNumbers?: (column: PlannedColumn) => PlainNumbers | undefined;
}

export interface PlainNumbers {
  readonly number: Column;
  readonly sum: number;
  readonly count: number;
  /** The file and the cells of the row with the largest one, if that was looked for. */
  readonly largest?: RawCell[];
}

/** Input that the cluster reads, before its cells are given a meaning. */
export interface RawFrame extends TableHead {
  readonly format: InputFormat;
  /** Unless it is a table, it has the column `FILE`. */
  readonly frame: DataFrame;
  readonly columns: readonly RawColumn[];
  readonly delimiter?: string;
  /** For delimited text: true in a row that has the wrong number of cells. */
  readonly misfit?: Column;
  /** If a scan has counted them. */
  readonly rowCount?: number;
}

/** A column's values, as it was judged. With no odd cell, a cast does the work of many patterns. */
export function valuesOf(raw: RawFrame, column: PlannedColumn, hasNoOddCell = false): Column {
  const { cell, type, asNumbers } = raw.columns[column.position];
  const text = column.mark === "point" ? cell : F.replace(cell, F.lit(","), F.lit("."));
  const number =
    hasNoOddCell && column.profile.type === "number"
      ? F.nanvl(text.try_cast(T.double), F.lit(null, T.double))
      : asNumbers?.(column)?.number;
  if (!number) return sparkValue(cell, type, column);
  return missingCodes(column).length > 0 ? sparkValue(number, T.double, column) : number;
}

/** Describes a frame that has types of its own. JSON's records are flattened, as the client does. */
export function typedFrame(
  frame: DataFrame,
  fields: readonly Field[],
  format: InputFormat,
): RawFrame {
  const flatten = (name: string, cell: Column, type: DataType): [string, RawColumn][] =>
    type.kind === "struct" && format === "json" && !storedVector(cell, type)
      ? type.fields.flatMap((field) =>
          flatten(`${name}.${field.name}`, cell.getField(field.name), field.type),
        )
      : [[name, rawColumn(cell, type)]];
  // By position, since names may repeat.
  const renamed = frame.toDF(...fields.map(({ name }, at) => (name === FILE ? FILE : `c${at}`)));
  const columns = fields.flatMap(({ name, type }, at) =>
    name === FILE ? [] : flatten(name, F.col(`c${at}`), type),
  );
  return {
    format,
    frame: renamed,
    hasHeader: true,
    names: columns.map(([name]) => name),
    columns: columns.map(([, column]) => column),
  };
}

/** Adds the columns that folders such as `zip=00501` give. Spark's own would be typed, as 501. */
export function withPartitions({ spark, files, label }: ListedSource, raw: RawFrame): RawFrame {
  const written = files.map(({ folders }) => partitionsOf(folders));
  const values = written.map(
    (pairs) => new Map(pairs.map(([name, value]) => [nameKey(name), value])),
  );
  const names = new Map(written.flat().map(([name]) => [nameKey(name), name]));
  for (const own of raw.names) {
    // The files' own column comes first, which is right only if all of them have it.
    if (names.delete(nameKey(own)) && values.some((ofFile) => !ofFile.has(nameKey(own)))) {
      throw new InputError(
        `In ${label}, only some files lie in folders that give the column ${quote(own)}. ${BY_GLOB}`,
      );
    }
  }
  if (names.size === 0) return raw;

  const keys = [...names.keys()];
  const rows = files.map(({ uri }, at) => ({
    uri,
    values: keys.map((key) => values[at].get(key) ?? ""),
  }));
  const lookup = spark.createDataFrame(rows, { uri: T.string, values: T.array(T.string) });
  const cells = keys.map((_, at) => F.nullif(F.get(F.col("values"), at), F.lit("")));
  return {
    ...raw,
    frame: raw.frame.join(lookup.hint("broadcast"), F.col(FILE).eq(F.col("uri"))).untyped(),
    names: [...raw.names, ...names.values()],
    columns: [...raw.columns, ...cells.map((cell) => ({ stored: cell, cell, type: T.string }))],
  };
}

function rawColumn(cell: Column, type: DataType): RawColumn {
  const as = (target: DataType): RawColumn => ({
    stored: cell,
    cell: cell.cast(target),
    type: target,
  });
  const vector = storedVector(cell, type);
  if (vector) return { stored: cell, cell: vector, type: T.array(T.double) };
  if (type.kind === "decimal") return as(T.double);
  if (isNumeric(type) || type.kind === "boolean") return { stored: cell, cell, type };
  if (type.kind === "array" && isNumeric(type.element)) return as(T.array(T.double));
  if (type.kind === "binary") return { ...as(T.string), cell: F.base64(cell), nested: true };
  return { ...as(T.string), nested: isNested(type) };
}
