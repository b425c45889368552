import { counted } from "../../common/wording.js";
import { quote } from "../../common/wording.js";
import { formatCount } from "../../display/numbers.js";
import type { PackedRows } from "../engine/engine.js";
import { choice, type Choice } from "../features/choice.js";
import type { RowLayout } from "../features/feature.js";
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

function skipsTooMany({ rows, skippedRows }: Profile): boolean {
  const isLargeShare = skippedRows > MANY_SKIPPED.share * (rows + skippedRows);
  return isLargeShare && (skippedRows >= MANY_SKIPPED.rows || skippedRows > rows);
}

export function fillingChoice(
  missing: Readonly<Record<string, number>>,
  { rows, skippedRows }: Profile,
): Choice {
  const loss = `${formatCount(skippedRows)} of ${counted(rows + skippedRows, "row")}`;
  const done = `Missing values were filled with the mean or mode, as skipping would lose ${loss}: ${listMissing(missing)}`;
  return choice("filled", Object.keys(missing), done, "--missing skip");
}

/** An array counts once for each row that lacks its most often missing element. */
export function missingByName(layout: RowLayout, { missing }: Profile): Record<string, number> {
  const counts = layout.slots.map(({ feature, start, width }) => {
    return [feature.name, Math.max(...missing.slice(start, start + width))] as const;
  });
  return Object.fromEntries(counts.filter(([, count]) => count > 0));
}

export function listMissing(missing: Readonly<Record<string, number>>): string {
  const most = 5;
  const listed = Object.entries(missing).map(([name, count]) => `${count} in ${quote(name)}`);
  const more = listed.length > most ? ` and more in ${listed.length - most} other columns` : "";
  return listed.slice(0, most).join(", ") + more;
}

export function missingNotice(missing: Readonly<Record<string, number>>, profile: Profile): string {
  const { skippedRows } = profile;
  const list = listMissing(missing);
  if (skippedRows === 0) return `Missing values were filled with the mean or mode: ${list}.`;
  const rows = skippedRows === 1 ? "1 row was" : `${skippedRows} rows were`;
  return `${rows} skipped for missing values: ${list}.`;
}
