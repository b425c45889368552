import { create } from "@bufbuild/protobuf";
import { PlanSchema } from "../../src/connect/generated/spark/connect/base_pb.js";
import type { MlCommandSchema } from "../../src/connect/generated/spark/connect/ml_pb.js";
import type { Choice } from "../../src/dataframe/compiler/messages.js";
import { parseMlAnswer } from "../../src/dataframe/compiler/ml.js";
import { T, type SparkSession } from "../../src/dataframe/index.js";

/** Twelve points on y = 2x + 1, in two groups that lie far apart. */
export function line(spark: SparkSession) {
  const rows = [0, 1, 2, 3, 4, 5, 100, 101, 102, 103, 104, 105].map((x) => ({ x, y: 2 * x + 1 }));
  return spark.createDataFrame(rows, { x: T.double, y: T.double }).coalesce(1);
}

/** Sends a command about the server's models that the product has no use for. */
export async function mlCommand(
  spark: SparkSession,
  command: Choice<typeof MlCommandSchema, "command">,
): Promise<unknown> {
  const commandType = { case: "mlCommand", value: { command } } as const;
  const plan = create(PlanSchema, { opType: { case: "command", value: { commandType } } });
  let answer: unknown;
  for await (const { responseType } of spark.runner.client.execute(plan)) {
    if (responseType.case === "mlCommandResult") answer = parseMlAnswer(responseType.value).value;
  }
  return answer;
}

/** The ids of the models and summaries that the server has in memory for a session. */
export async function heldModels(spark: SparkSession): Promise<string[]> {
  const entries = (await mlCommand(spark, { case: "getCacheInfo", value: {} })) as string[];
  return entries.map((entry) => String(/[\da-f-]{36}/.exec(entry)));
}
