import { InputError } from "../../common/input-error.js";
import { F, T, type DataFrame } from "../../dataframe/index.js";
import type { Run } from "../run/run.js";

export function inputChanged(): InputError {
  return new InputError(
    "The input changed during the fit, or differs from one read to the next. Pin it first: " +
      "fit on a checkpoint(), a copy that you have written, or one version of the table",
  );
}

/**
 * Spark rebuilds a cache when its source is written to or an executor is lost, and may then get
 * other rows. So the run ends by checking that the frame's `checksum`s still have this sum.
 */
export function expectUnchanged(checksums: DataFrame, sum: bigint, run: Run): void {
  run.checkAtEnd(async () => {
    if ((await sumOfChecksums(checksums, run)) !== sum) throw inputChanged();
  });
}

export async function sumOfChecksums(checksums: DataFrame, run: Run): Promise<bigint> {
  const [{ sum }] = await run.collect(checksums.agg({ sum: F.sum("checksum").cast(T.long) }));
  return sum ?? 0n;
}
