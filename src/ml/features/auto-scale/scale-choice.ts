import { listSome, quote } from "../../../common/wording.js";
import type { Profile } from "../../numeric/profile.js";
import { MISMATCH_COST } from "../../search/columns/constants.js";
import { choice, type Choice } from "../choice.js";
import type { RowLayout } from "../feature.js";
import type { Comparison, ScaleChoice } from "../scaling.js";
import { keepsProportions, type Treatment, type Treatments } from "./treatments.js";
import { haveEvenDeviations, scalableColumns } from "./unit-families.js";

const NAMES_LISTED = 4;

const WORDING: Record<Treatment["kind"], { says: (names: string) => string; undo: string }> = {
  scaled: {
    says: (names) => `Columns were standardised, so that no unit decides the clusters: ${names}`,
    undo: "--scale none",
  },
  grouped: {
    says: (names) => `Scaled ${names} by the spread inside the groups, which keeps those apart`,
    undo: "--scale standard",
  },
  strays: {
    says: (names) => `Standardised ${names} without counting a few values far from the rest`,
    undo: "--scale standard",
  },
  shared: {
    says: (names) => `Kept the proportions of the numbers in ${names}, which seem to share a unit`,
    undo: "--scale standard",
  },
  log: {
    says: (names) =>
      `Put ${names} on a log scale, so that a long tail does not decide the clusters`,
    undo: "--scale standard",
  },
  indicator: {
    says: (names) => `Weighed ${names} as yes or no, so that a rare value is no extreme one`,
    undo: "--scale standard",
  },
  oneHot: {
    says: (names) => `Weighed the one-hot columns ${names} as the categories that they spell`,
    undo: "--scale standard",
  },
  mostlyZero: {
    says: (names) =>
      `Weighed ${names} much as yes or no, since most rows have one and the same value`,
    undo: "--scale standard",
  },
};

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

  const gamma = MISMATCH_COST ** (exponent / 2);
  const names = categories.map(({ name }) => name);
  const weighing = `A mismatch in ${list(names)} counts as much as a usual difference in a number`;
  const weighed = choice("categories", names, weighing, "--gamma");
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

function describe(treatments: Treatments, layout: RowLayout): Choice[] {
  const columns = [...treatments.keys()].sort((left, right) => left - right);
  return (Object.keys(WORDING) as Treatment["kind"][]).flatMap((kind) => {
    const treated = columns.filter((column) => treatments.get(column)?.kind === kind);
    return treated.length > 0 ? choiceOf(kind, treated, layout) : [];
  });
}

function choiceOf(kind: Treatment["kind"], columns: readonly number[], layout: RowLayout): Choice {
  const owners = layout.owners();
  const names = [...new Set(columns.map((column) => owners[column].name))];
  return choice(kind, names, WORDING[kind].says(list(names)), WORDING[kind].undo);
}

function list(names: readonly string[]): string {
  return listSome(names.map(quote), NAMES_LISTED);
}
