import { markup, shortened, type Markup } from "../../display/markup.js";
import { formatNumber } from "../../display/numbers.js";
import type { Json } from "../../ml/model/summary.js";
import type { ReportInput } from "../types.js";
import { definitions, section } from "./parts.js";

const PARAMETER_LENGTH = 200;

/** Commands that are worth a try, and the one that repeats this run. */
export function nextSection({ summary, command }: ReportInput): Markup {
  const parameters = Object.entries({ ...summary.parameters, engine: summary.engine })
    .filter(([key]) => key !== "features")
    .map(([key, value]) => [key, parameterText(value)] as const);
  const seconds = Object.entries(summary.seconds).map(
    ([step, time]) => [step, `${time.toFixed(2)} s`] as const,
  );
  const steps = (summary.nextSteps ?? []).map(
    (step) => markup`<p>${step.purpose}</p><pre><code>${step.command}</code></pre>`,
  );
  return section(
    "next",
    "What to try next",
    steps,
    markup`<p>Repeat this run</p><pre id="repeat"><code>${command}</code></pre>
    <details><summary>Parameters</summary>${definitions(parameters)}</details>
    <details><summary>Time</summary>${definitions(seconds)}</details>`,
  );
}

function parameterText(value: Json): string {
  if (typeof value === "number") return Number.isInteger(value) ? `${value}` : formatNumber(value);
  return shortened(typeof value === "string" ? value : JSON.stringify(value), PARAMETER_LENGTH);
}
