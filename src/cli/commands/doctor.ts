import type { Diagnosis, Finding } from "../../jobs/doctor.js";
import { sparkOptions } from "../../jobs/options.js";
import type { SettingCheck } from "../../server/compare-settings.js";
import { defineCommand } from "../command.js";
import { labelledLines } from "../format/labelled-lines.js";
import { controlsOf, json } from "./shared.js";

const CONSEQUENCES = {
  settable: "a session can set it",
  startOnly: "only a start of the server can set it",
  noEffect: "it has no effect in local mode",
};

export const doctorCommand = defineCommand({
  options: {
    remote: sparkOptions.remote,
    preset: sparkOptions.preset.describe(
      "A preset or spark-defaults file to compare the server with",
    ),
    conf: sparkOptions.conf.describe("Spark settings to compare the server with"),
    json,
  },
  examples: ["sparkwright doctor --remote sc://gateway:15002 --preset thesis"],
  async run({ options: { json, ...options }, terminal, signal }) {
    const { doctor } = await import("../../jobs/doctor.js");
    const diagnosis = await doctor({ ...options, ...controlsOf(terminal, signal) });
    if (json) terminal.printJson(diagnosis);
    else terminal.print([describeSetup(diagnosis), ...describeTuning(diagnosis)].join("\n\n"));
    if (!diagnosis.ok) throw new Error("No Spark server can be used");
  },
});

function describeSetup({ node, java, spark, server, kernel }: Diagnosis): string {
  return labelledLines([
    ["Node", node],
    ["Java", describe(java, ({ version, home }) => `${version} in ${home}`)],
    ["Spark", spark ? `${spark.version} in ${spark.home}` : "none here; fetched when first needed"],
    [
      "Server",
      describe(server, (it) => `Spark ${it.version} on ${it.master}, at ${it.address}`) ?? "none",
    ],
    [
      "Kernel",
      describe(kernel, ({ simd, lanes }) =>
        simd
          ? `loads, and uses SIMD (${lanes} doubles at a time)`
          : "loads, without SIMD: start the executors with --add-modules=jdk.incubator.vector",
      ),
    ],
  ]);
}

function describe<Facts>(
  finding: Finding<Facts> | undefined,
  whenOk: (facts: Facts) => string,
): string | undefined {
  return finding && (finding.ok ? whenOk(finding) : `failed: ${finding.problem}`);
}

function describeTuning({ tuning }: Diagnosis): string[] {
  if (!tuning) return [];
  const lines = labelledLines(tuning.settings.map((check) => [check.key, describeSetting(check)]));
  return tuning.restartFlags
    ? [lines, `Flags for the server's next start:\n  ${tuning.restartFlags}`]
    : [lines];
}

function describeSetting({ wanted, actual = "not set", state }: SettingCheck): string {
  return state === "same"
    ? `${actual}, as wanted`
    : `${actual}, but ${wanted} is wanted: ${CONSEQUENCES[state]}`;
}
