import { InputError } from "../../common/input-error.js";
import { counted, quote, quoteWhole } from "../../common/wording.js";
import { nameKey } from "../../input/column-names.js";
import { inspectInput } from "../../input/index.js";
import type { CellValue, ColumnProfile, InspectOptions } from "../../input/index.js";
import { valueAt } from "../../input/profile/convert.js";
import { MAX_CENTRES } from "../../ml/options.js";
import type { UsedColumn } from "../../report/summary.js";

/** A table of starting centres, before its columns are matched to the features. */
export interface CentresFile {
  readonly path: string;
  readonly files: readonly string[];
  readonly columns: readonly ColumnProfile[];
  readonly rows: readonly (readonly CellValue[])[];
}

export async function readCentres(path: string, options: InspectOptions): Promise<CentresFile> {
  const source = await inspectInput(path, options);
  try {
    const { local } = source;
    if (!local) throw new InputError(`There is no file of centres ${quoteWhole(path)} here`);
    if (local.rowCount > MAX_CENTRES) {
      const size = counted(local.rowCount, "row");
      throw new InputError(
        `${quoteWhole(path)} has ${size}, and ${MAX_CENTRES} centres is the most`,
      );
    }
    const rows: (readonly CellValue[])[] = [];
    for await (const batch of local.batches()) {
      for (let row = 0; row < batch.block.rowCount; row++) {
        rows.push(local.columns.map((_, column) => valueAt(batch.values(column), row)));
      }
    }
    return { path, files: local.files, columns: local.columns, rows };
  } finally {
    await source.close();
  }
}

/** Each centre's coordinates, in the features' order. Without a header, position decides. */
export function matchCentres(file: CentresFile, features: readonly UsedColumn[]): number[][] {
  const positions = positionsOf(file, features);
  return file.rows.map((row, index) =>
    positions.flatMap((position) => {
      const values = [row[position]].flat();
      if (values.every((value) => typeof value === "number")) return values;
      const column = quote(file.columns[position].name);
      throw new InputError(
        `Centre ${index + 1} of ${quoteWhole(file.path)} has no number in column ${column}`,
      );
    }),
  );
}

function positionsOf({ path, columns }: CentresFile, features: readonly UsedColumn[]): number[] {
  const keys = columns.map(({ name }) => nameKey(name));
  const positions = features.map(({ name }) => keys.indexOf(nameKey(name)));
  if (!positions.includes(-1)) return positions;

  const hasHeader = keys.some((key, index) => key !== `c${index + 1}`);
  if (hasHeader) {
    const absent = quote(features[positions.indexOf(-1)].name);
    throw new InputError(`The centres in ${quoteWhole(path)} have no column ${absent}`);
  }
  if (keys.length === features.length || features.some(({ kind }) => kind === "vector")) {
    return [...keys.keys()];
  }
  throw new InputError(
    `The centres in ${quoteWhole(path)} have ${counted(keys.length, "column")}, ` +
      `but the rows are clustered on ${features.length}`,
  );
}
