import { InputError } from "../../common/input-error.js";
import { quote } from "../../common/wording.js";
import { inputChanged } from "../engine/unchanged.js";
import { UNSEEN, type RowLayout } from "../features/feature.js";
import { missingForms } from "../features/missing-values.js";
import { listMissing } from "../notices/wording.js";
import type { Profile } from "../numeric/profile.js";
import type { FeatureSettings } from "../options.js";
import type { Run } from "../run/run.js";

const NEARLY_UNIQUE = { shareOfRows: 0.95, leastValues: 20 };

/** Such a column mismatches every centre alike, so it can only add noise. */
export function warnOfUniqueCategories({ features }: RowLayout, { rows }: Profile, run: Run): void {
  const least = Math.max(NEARLY_UNIQUE.leastValues, NEARLY_UNIQUE.shareOfRows * rows);
  for (const feature of features) {
    if (feature.kind !== "category" || feature.values.length < least) continue;
    run.notify({ kind: "uniqueCategory", column: feature.name });
  }
}

/** Refuses packed rows that cannot be clustered, and says why. */
export function checkRows(
  layout: RowLayout,
  profile: Profile,
  missing: Readonly<Record<string, number>>,
  settings: Pick<FeatureSettings, "missing"> & { readonly weightColumn?: string },
  zerosAreMissing: boolean,
): void {
  const weightColumn = `Column ${quote(settings.weightColumn ?? "")}`;
  // No rows, or a category that the dictionary lacks: the first read saw other rows.
  const hasUnseen = profile.minima.slice(layout.numbers).includes(UNSEEN);
  if (hasUnseen || profile.rows + profile.skippedRows + profile.badWeights === 0)
    throw inputChanged();
  if (profile.badWeights > 0) {
    const found = `${profile.badWeights} are missing or negative`;
    throw new InputError(`${weightColumn} must hold weights of 0 or more, but ${found}`);
  }
  if (settings.missing === "fail" && profile.skippedRows > 0) {
    const advice = 'Set missing to "skip" or "fill"';
    const lacking = layout.features.filter(({ name }) => Object.hasOwn(missing, name));
    const forms = missingForms(lacking, zerosAreMissing);
    throw new InputError(`Values are ${forms}: ${listMissing(missing)}. ${advice}`);
  }
  if (profile.rows === 0) {
    const zeros = zerosAreMissing ? ", or all are zeros, which have no cosine" : "";
    throw new InputError(`No row is complete${zeros}. Missing values: ${listMissing(missing)}`);
  }
  if (profile.weight === 0) throw new InputError(`${weightColumn} gives every row the weight 0`);
  layout.owners().forEach(({ name }, column) => {
    if (profile.missing[column] === profile.rows + profile.skippedRows) {
      throw new InputError(`No row has a value in column ${quote(name)}`);
    }
    if (!Number.isFinite(profile.variances[column] * profile.weight)) {
      throw new InputError(`Column ${quote(name)} holds numbers too large to be squared`);
    }
  });
}
