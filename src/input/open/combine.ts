import { InputError } from "../../common/input-error.js";
import { counted, quote } from "../../common/wording.js";
import { arrangeBlock, type Block, type ColumnSource } from "../block.js";
import { nameKey, uniqueNames } from "../column-names.js";
import { partitionsOf } from "../listing/list-input.js";
import { isBlank, type RawCell, type Table, type TablePart } from "../table.js";
import type { SourceFile } from "../files/source-file.js";

export interface Part {
  readonly file: SourceFile;
  /** The folders between the one that was named, or the top of an archive, and the file. */
  readonly folders: readonly string[];
  readonly table: Table;
}

/**
 * Joins files end to end. Columns are matched by name, or by position in a file with no header.
 * JSON may have other keys in each file, as it may in each row, and libsvm other features.
 * `howToChoose` ends the message about files that do not go together.
 */
export function combineTables(parts: readonly Part[], howToChoose: string): Table {
  const [first] = parts;
  if (parts.length === 1 && partitionsOf(first.folders).length === 0) return first.table;
  const model = parts.find(({ table }) => table.hasHeader) ?? first;
  const { hasHeader, declared, absent } = model.table;
  if (absent === undefined) for (const part of parts) checkSameColumns(model, part, howToChoose);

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
  [model, ...parts].forEach(ownPositions);
  const partitionPositions = (part: Part): (readonly [number, RawCell])[] =>
    partitionsOf(part.folders)
      .filter(([name]) => !keysOf(part.table.names).includes(nameKey(name)))
      .map(([name, value]) => [positionOf(nameKey(name), name), value]);
  parts.forEach(partitionPositions);

  async function* read({ columns, rowLimit = Infinity }: TablePart = {}): AsyncGenerator<Block> {
    let rowsLeft = rowLimit;
    for (const part of parts) {
      if (rowsLeft <= 0) return;
      let targets = ownPositions(part);
      const fixed = partitionPositions(part);
      const wanted = columns?.map((position) => targets.indexOf(position)).filter((at) => at >= 0);
      for await (const block of part.table.read({ columns: wanted, rowLimit: rowsLeft })) {
        if (targets.length < part.table.names.length) targets = ownPositions(part);
        rowsLeft -= block.rowCount;
        const sources = names.map((): ColumnSource => ({ cell: absent }));
        targets.forEach((position, at) => (sources[position] = at));
        for (const [position, cell] of fixed) sources[position] = { cell };
        yield sources.every((from, at) => from === at) ? block : arrangeBlock(block, sources);
      }
    }
  }
  return { names, hasHeader, declared, stored: combineFooters(parts, names), read };
}

function keysOf(names: readonly string[]): string[] {
  return uniqueNames(names).map(nameKey);
}

function checkSameColumns(model: Part, part: Part, howToChoose: string): void {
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
  const [lacked, added] = [onlyIn(expected, found), onlyIn(found, expected)];
  const odd = lacked ?? added;
  // A table that has a schema or partitions gains and loses columns over time.
  const isTable = part.table.stored !== undefined || partitionsOf(part.folders).length > 0;
  const hasEvolved = isTable && (lacked === undefined || added === undefined);
  if (odd !== undefined && !hasEvolved) {
    throw new InputError(
      `Only one of ${modelLabel} and ${label} has a column ${quote(odd)}. ${howToChoose}`,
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
