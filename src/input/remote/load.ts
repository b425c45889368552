import { InputError } from "../../common/input-error.js";
import { firstWarnings } from "../../common/wording.js";
import type { DataFrame } from "../../dataframe/index.js";
import type { ForcedColumns } from "../options.js";
import { selectColumns } from "../select.js";
import type { InputDescription, LoadOptions } from "../types.js";
import { sparkValue } from "./convert.js";
import { reportFaults } from "./faults.js";
import { explain, openOnCluster } from "./open.js";
import { profileOnCluster } from "./profile.js";
import type { ClusterSource } from "./source.js";

/** Reads a path or a table on the cluster, by the same rules as a local file. */
export async function loadOnCluster(
  source: ClusterSource,
  forced: ForcedColumns,
  options: LoadOptions,
): Promise<InputDescription & { data: DataFrame }> {
  const { rowNumber, storedPrefix } = options;
  if (rowNumber !== undefined) throw new InputError("rowNumber needs an input on this machine");
  try {
    const raw = await openOnCluster(source);
    const { planned, sawEveryRow } = await profileOnCluster(source, raw, forced);
    const chosen = selectColumns(planned, options);
    await reportFaults(source, raw, sawEveryRow ? [] : chosen);

    const values = chosen.map((column) => {
      const { cell, type } = raw.columns[column.position];
      return sparkValue(cell, type, column).alias(column.profile.name);
    });
    if (storedPrefix !== undefined) {
      for (const { position, profile } of planned) {
        values.push(raw.columns[position].stored.alias(storedPrefix + profile.name));
      }
    }
    return {
      format: raw.format,
      data: raw.frame.select(...values),
      columns: planned.map((column) => column.profile),
      warnings: firstWarnings(source.context.warnings),
    };
  } catch (error) {
    throw explain(error, source);
  }
}
