import type { ChoiceNotice } from "../../notices/notice.js";
import type { Profile } from "../../numeric/profile.js";
import { STEP } from "../../search/rules.js";
import type { RowLayout } from "../feature.js";
import type { Comparison, ScaleChoice } from "../scaling.js";
import { keepsProportions, type Treatment, type Treatments } from "./treatments.js";
import { haveEvenDeviations, scalableColumns } from "./unit-families.js";

/** The order in which the choices are reported. */
const KINDS: readonly Treatment["kind"][] = [
  "scaled",
  "grouped",
  "idle",
  "strays",
  "shared",
  "log",
  "indicator",
  "oneHot",
  "mostlyZero",
];

/** What the treatments come to, with the cost of a category mismatch beside them. */
export function scaleFor(
  treatments: Treatments,
  layout: RowLayout,
  { exponent, gamma: givenGamma }: Comparison,
): ScaleChoice {
  if (treatments.size === 0) return { scale: "none", choices: [] };
  const hasOnlyNumbers = layout.features.every(
    ({ kind }) => kind === "number" || kind === "vector",
  );
  const choices = describe(treatments, layout);
  if (hasOnlyNumbers && keepsProportions(treatments)) {
    return { scale: "none", choices: choices.filter(({ kind }) => kind === "shared") };
  }
  const scale = choices.every(({ kind }) => kind === "scaled") ? "standard" : "auto";
  const categories = layout.features.filter(({ kind }) => kind === "category");
  if (categories.length === 0 || givenGamma !== undefined) return { scale, treatments, choices };

  const gamma = STEP ** (exponent / 2);
  const weighed = { kind: "categories", columns: categories.map(({ name }) => name) } as const;
  return { scale, treatments, gamma, choices: [...choices, weighed] };
}

/**
 * For angles, and for distances that the user gave in the input's units, the columns stay as they
 * are unless one of them would drown the others.
 */
export function cautiousScale(layout: RowLayout, profile: Profile): ScaleChoice {
  const columns = scalableColumns(layout, profile);
  if (haveEvenDeviations(columns, profile)) return { scale: "none", choices: [] };
  return { scale: "standard", choices: [choiceOf("scaled", columns, layout)] };
}

/** Whether the scaled columns are so unlike the raw ones that the choices are worth a warning. */
export function isDrastic(
  { scale, treatments }: Omit<ScaleChoice, "choices">,
  layout: RowLayout,
  profile: Profile,
): boolean {
  if (scale === "none") return false;
  const hasLogs = [...(treatments?.values() ?? [])].some(({ knee }) => knee > 0);
  return hasLogs || !haveEvenDeviations(scalableColumns(layout, profile), profile);
}

function describe(treatments: Treatments, layout: RowLayout): ChoiceNotice[] {
  const columns = [...treatments.keys()].sort((left, right) => left - right);
  return KINDS.flatMap((kind) => {
    const treated = columns.filter((column) => treatments.get(column)?.kind === kind);
    return treated.length > 0 ? choiceOf(kind, treated, layout) : [];
  });
}

function choiceOf(
  kind: Treatment["kind"],
  columns: readonly number[],
  layout: RowLayout,
): ChoiceNotice {
  const owners = layout.owners();
  const names = [...new Set(columns.map((column) => owners[column].name))];
  return { kind, columns: names };
}
