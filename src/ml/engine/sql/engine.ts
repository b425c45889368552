import { F } from "../../../dataframe/index.js";
import { bind } from "../../features/expressions.js";
import { canDealToTasks } from "../deal-to-tasks.js";
import type { Engine } from "../engine.js";
import { expectUnchanged, sumOfChecksums } from "../unchanged.js";
import { matrix, nearestMatch, scaled } from "./expressions.js";
import { checksumsOf, foldRows, keptRows } from "./fold.js";
import { withNearestLandmark } from "./landmarks.js";
import { checkCentres, checkWidth } from "./limits.js";
import { nodeLimits } from "./nodes.js";
import { PackedTable } from "./packed-table.js";
import { profileOf } from "./profile.js";

/** Runs the inner loops as built-in expressions, which any server takes. */
export const sqlEngine: Engine = {
  name: "sql",

  checkCentres,
  nodeLimits,
  nearestLandmark: (...plan) => Promise.resolve(withNearestLandmark(...plan)),

  async pack(rows, run) {
    checkWidth(rows.width);
    const canDeal = await canDealToTasks(run.session, run.actionOptions);
    const folded = await run.cache(foldRows(rows, canDeal));
    const checksums = checksumsOf(folded);
    expectUnchanged(checksums, await sumOfChecksums(checksums, run), run);
    return new PackedTable(sqlEngine, keptRows(folded), await profileOf(folded, rows, run), run);
  },

  // eslint-disable-next-line @typescript-eslint/require-await -- A refusal must reject, not throw.
  async nearest(values, { scaling, metric }, centres) {
    checkCentres(centres);
    const best = bind(nearestMatch(scaled(values, scaling), matrix(centres), metric), (match) =>
      F.struct({ cluster: match.getField("cluster"), cost: match.getField("cost") }),
    );
    return F.when(values.isNotNull(), best);
  },
};
