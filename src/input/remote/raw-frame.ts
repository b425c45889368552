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
import type { InputFormat } from "../options.js";
import type { TableHead } from "../profile/profiler.js";
import { storedVector } from "../frame/vectors.js";

export interface RawColumn {
  readonly stored: Column;
  /** The stored value in one of the few types that columns are judged from. */
  readonly cell: Column;
  /** Of `cell`: a number, a string, a boolean or a list of doubles. */
  readonly type: DataType;
  /** The string is the JSON or Base64 of something else. */
  readonly nested?: boolean;
}

/** Input that the cluster reads, before its cells are given a meaning. */
export interface RawFrame extends TableHead {
  readonly format: InputFormat;
  readonly frame: DataFrame;
  readonly columns: readonly RawColumn[];
  /** For delimited text: true in a row that has the wrong number of cells. */
  readonly misfit?: Column;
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
  const renamed = frame.toDF(...fields.map((_, at) => `c${at}`));
  const columns = fields.flatMap(({ name, type }, at) => flatten(name, F.col(`c${at}`), type));
  return {
    format,
    frame: renamed,
    hasHeader: true,
    names: columns.map(([name]) => name),
    columns: columns.map(([, column]) => column),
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
