import type { PackedRows } from "../engine/engine.js";
import type { RowLayout } from "../features/feature.js";
import type { MissingCounts, Notice } from "../notices/notice.js";
import type { Profile } from "../numeric/profile.js";
import type { FeatureSettings, MissingPolicy } from "../options.js";
import type { Run } from "../run/run.js";

/**
 * Skipping is the safer way with a few incomplete rows, as it invents nothing. Gaps scattered over
 * many columns can take most rows, and leave those that are no fair sample.
 */
const MANY_SKIPPED = { share: 0.1, rows: 10 };

interface Packing {
  readonly packed: PackedRows;
  readonly policy: MissingPolicy;
  /** If `auto` chose to fill: what skipping would have left. */
  readonly complete?: Profile;
}

/** Packs the rows. `auto` tries skipping first, so that clean rows are read only once. */
export async function packByPolicy(
  wanted: FeatureSettings["missing"],
  pack: (skipIncomplete: boolean) => Promise<PackedRows>,
  run: Run,
): Promise<Packing> {
  const discard = run.mark();
  const packed = await pack(wanted !== "fill");
  if (wanted !== "auto") return { packed, policy: wanted };
  if (!skipsTooMany(packed.profile)) return { packed, policy: "skip" };
  await discard();
  return { packed: await pack(false), policy: "fill", complete: packed.profile };
}

function skipsTooMany({ rows, skippedRows, missing }: Profile): boolean {
  // Rows that lack every value would only pile up at the mean.
  if (missing.every((count) => count === skippedRows)) return false;
  const isLargeShare = skippedRows > MANY_SKIPPED.share * (rows + skippedRows);
  return isLargeShare && (skippedRows >= MANY_SKIPPED.rows || skippedRows > rows);
}

/** An array counts once for each row that lacks its most often missing element. */
export function missingByName(layout: RowLayout, { missing }: Profile): Record<string, number> {
  const counts = layout.slots.map(({ feature, start, width }) => {
    return [feature.name, Math.max(...missing.slice(start, start + width))] as const;
  });
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

/** What became of the missing values, of which there must be some. */
export function missingNotice(missing: MissingCounts, { packed, complete }: Packing): Notice {
  if (complete) {
    const { rows, skippedRows } = complete;
    const loss = { incompleteRows: skippedRows, rows: rows + skippedRows };
    return { kind: "filled", columns: Object.keys(missing), drastic: true, missing, ...loss };
  }
  const rows = packed.profile.skippedRows;
  return rows > 0 ? { kind: "missingSkipped", rows, missing } : { kind: "missingFilled", missing };
}
