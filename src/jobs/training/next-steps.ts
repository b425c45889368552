import type { Summary } from "../../ml/index.js";
import { METHODS } from "../../ml/methods.js";
import { isChoice, undoOf } from "../../ml/notices/notice.js";
import { MANY_CLUSTERS } from "../../ml/numeric/many-centres.js";
import type { NextStep } from "../../report/summary.js";
import { sweepOptions } from "../options.js";
import { repeatCommand } from "./repeat.js";

/** The commands that are worth a try after a fit, each the run's own with a flag changed. */
export function nextSteps(
  input: string,
  given: Readonly<Record<string, unknown>>,
  { method, k: found, confidence, evidence, notices = [] }: Summary,
  { hasSwept = false } = {},
): NextStep[] {
  const step = (purpose: string, changes: object, job = "cluster"): NextStep => ({
    purpose,
    command: repeatCommand(job, input, { ...given, ...changes }),
  });
  const steps: NextStep[] = [];
  // A refit keeps the method and the preparation, which these steps would change.
  if (given.previous !== undefined) return steps;
  if (confidence?.oddShapes && given.method !== undefined && given.method !== "any") {
    steps.push(step("Look for groups of any shape", { method: "any" }));
  }
  const k = evidence.runnersUp?.at(0);
  if (k !== undefined) steps.push(step("Try the next best number of clusters", { k }));

  const canSweep =
    !hasSwept &&
    found <= MANY_CLUSTERS &&
    METHODS[method].sweeps &&
    Object.keys(given).every((name) => name in sweepOptions.shape);
  if (canSweep && confidence?.verdict !== "clear") {
    const changes = { k: undefined, ...(given.method === "any" && { method: undefined }) };
    steps.push(step("Compare numbers of clusters", changes, "sweep"));
  }
  // Of several choices that one option undoes, the last is kept.
  const undoings = new Map<string, string>();
  for (const choice of notices.filter(isChoice)) {
    const [option, value] = undoOf(choice);
    if (choice.drastic && value) undoings.set(option, value);
  }
  for (const [option, value] of undoings) {
    steps.push(step(`See what the automatic choice of --${option} did`, { [option]: value }));
  }
  return steps;
}
