import { dirname, relative, sep } from "node:path";
import { unescape } from "node:querystring";
import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import { nameKey, uniqueNames } from "../column-names.js";
import { isBlank, type RawBatch, type RawCell, type Table, type TablePart } from "../table.js";
import type { SourceFile } from "./source-file.js";

const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

export interface Part {
  readonly file: SourceFile;
  readonly table: Table;
}

/** The columns that folders such as `year=2024` give a file, with their values. */
function partitionsOf({ path }: SourceFile, folder: string | undefined): [string, RawCell][] {
  const folders = folder === undefined ? [] : relative(folder, dirname(path)).split(sep);
  return folders.flatMap((name): [string, RawCell][] => {
    const [, key, value] = /^([^=]+)=(.*)$/.exec(name) ?? [];
    return key ? [[unescape(key), value === NULL_PARTITION ? null : unescape(value)]] : [];
  });
}

/**
 * Joins files end to end. Columns are matched by name, or by position in a file with no header.
 * JSON may have other keys in each file, as it may in each row.
 */
export function combineTables(parts: readonly Part[], folder: string | undefined): Table {
  const [first] = parts;
  if (parts.length === 1 && partitionsOf(first.file, folder).length === 0) return first.table;
  const model = parts.find(({ table }) => table.hasHeader) ?? first;
  for (const part of parts) checkSameColumns(model, part);

  const names: string[] = [];
  const positions = new Map<string, number>();
  const positionOf = (key: string, name: string): number => {
    if (!positions.has(key)) positions.set(key, names.push(name) - 1);
    return positions.get(key) ?? 0;
  };
  const ownPositions = ({ table }: Part): number[] => {
    const written = table.hasHeader ? table.names : model.table.names;
    return keysOf(written).map((key, at) => positionOf(key, written[at]));
  };
  ownPositions(model);
  const partitionPositions = ({ file, table }: Part): (readonly [number, RawCell])[] =>
    partitionsOf(file, folder)
      .filter(([name]) => !keysOf(table.names).includes(nameKey(name)))
      .map(([name, value]) => [positionOf(nameKey(name), name), value]);
  parts.forEach(partitionPositions);

  async function* read({ columns, rowLimit = Infinity }: TablePart = {}): AsyncGenerator<RawBatch> {
    let rowsLeft = rowLimit;
    for (const part of parts) {
      if (rowsLeft <= 0) return;
      let targets = ownPositions(part);
      const fixed = partitionPositions(part);
      const arrange = (cells: readonly RawCell[]): RawCell[] => {
        const arranged: RawCell[] = [];
        cells.forEach((cell, at) => (arranged[targets[at]] = cell));
        for (const [position, value] of fixed) arranged[position] = value;
        return arranged;
      };
      const wanted = columns?.map((position) => targets.indexOf(position)).filter((at) => at >= 0);
      for await (const { rows, place } of part.table.read({
        columns: wanted,
        rowLimit: rowsLeft,
      })) {
        if (targets.length < part.table.names.length) targets = ownPositions(part);
        rowsLeft -= rows.length;
        const inPlace = fixed.length === 0 && targets.every((position, at) => position === at);
        yield {
          place,
          rows: inPlace
            ? rows
            : rows.map(({ cells, line, written }) => ({
                cells: arrange(cells),
                line,
                written: written && arrange(written),
              })),
        };
      }
    }
  }
  const { hasHeader, delimiter } = model.table;
  return { names, hasHeader, delimiter, stored: combineFooters(parts, names), read };
}

function keysOf(names: readonly string[]): string[] {
  return uniqueNames(names).map(nameKey);
}

function checkSameColumns(model: Part, part: Part): void {
  const [expected, found] = [model.table.names, part.table.names];
  const [modelLabel, label] = [model.file.label, part.file.label];
  if (!part.table.hasHeader) {
    if (expected.length === found.length) return;
    throw new InputError(
      `${modelLabel} has ${counted(expected.length, "column")} but ${label} has ${found.length}`,
    );
  }
  const onlyIn = (names: readonly string[], others: readonly string[]): string | undefined => {
    const keys = new Set(others.map(nameKey));
    return names.find((name) => !isBlank(name) && !keys.has(nameKey(name)));
  };
  const odd = onlyIn(expected, found) ?? onlyIn(found, expected);
  if (odd !== undefined) {
    throw new InputError(
      `Only one of ${modelLabel} and ${label} has a column ${quote(odd)}. A glob chooses the files`,
    );
  }
}

/** Spark can read a column in place only if every file stores it under one name and type. */
function combineFooters(parts: readonly Part[], names: readonly string[]): Table["stored"] {
  if (!parts[0].table.stored) return undefined;
  const types = names.map((name) => {
    const [first, ...rest] = parts.map(
      ({ table }) => table.stored?.types[table.names.indexOf(name)],
    );
    return rest.every((type) => JSON.stringify(type) === JSON.stringify(first)) ? first : undefined;
  });
  return {
    types,
    rowCount: parts.reduce((sum, { table }) => sum + (table.stored?.rowCount ?? 0), 0),
  };
}
