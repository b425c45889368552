import type { Summary } from "../../ml/index.js";
import type { NextStep } from "../../report/summary.js";
import { sweepOptions } from "../options.js";
import { repeatCommand } from "./repeat.js";

/** An undoing flag that sets one option to one word, such as `--scale none`. */
const SIMPLE_FLAG = /^--(\w+) (\w+)$/;

/** The commands that are worth a try after a fit, each the run's own with a flag changed. */
export function nextSteps(
  input: string,
  given: Readonly<Record<string, unknown>>,
  { method, confidence, evidence, warnings, preparation = [] }: Summary,
  { hasSwept = false } = {},
): NextStep[] {
  const step = (purpose: string, changes: object, job = "cluster"): NextStep => ({
    purpose,
    command: repeatCommand(job, input, { ...given, ...changes }),
  });
  const steps: NextStep[] = [];
  if (confidence?.oddShapes && given.method !== "any") {
    steps.push(step("Look for groups of any shape", { method: "any" }));
  }
  const k = evidence.runnersUp?.at(0);
  if (k !== undefined) steps.push(step("Try the next best number of clusters", { k }));

  const canSweep =
    !hasSwept &&
    !["scos", "ascos"].includes(method) &&
    Object.keys(given).every((name) => name in sweepOptions.shape);
  if (canSweep && confidence?.verdict !== "clear") {
    const changes = { k: undefined, ...(given.method === "any" && { method: undefined }) };
    steps.push(step("Compare numbers of clusters", changes, "sweep"));
  }
  // Only a choice that changed the numbers has a warning. Of several for one flag, the last is kept.
  const undoFlags = preparation
    .filter(({ sentence }) => warnings.includes(sentence))
    .flatMap(({ undo }) => {
      const match = SIMPLE_FLAG.exec(undo);
      return match ? [[match[1], match[2]] as const] : [];
    });
  for (const [option, value] of new Map(undoFlags)) {
    steps.push(step(`See what the automatic choice of --${option} did`, { [option]: value }));
  }
  return steps;
}
