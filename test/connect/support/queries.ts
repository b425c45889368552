import { create } from "@bufbuild/protobuf";
import { afterAll, beforeAll } from "@jest/globals";
import { PlanSchema } from "../../../src/connect/generated/spark/connect/base_pb.js";
import { ConnectClient, type ActionOptions } from "../../../src/connect/index.js";
import { readStream } from "../../../src/dataframe/values/arrow/ipc.js";
import { fromArrowFields } from "../../../src/dataframe/values/arrow/types.js";
import { decodeRows } from "../../../src/dataframe/values/index.js";
import { testRemote } from "../../support/index.js";

export function useClient(remote = testRemote) {
  let client: ConnectClient;
  beforeAll(async () => {
    client = await ConnectClient.open(remote());
  });
  afterAll(() => client.close());
  return () => client;
}

export function queryPlan(query: string) {
  return create(PlanSchema, {
    opType: { case: "root", value: { relType: { case: "sql", value: { query } } } },
  });
}

export async function collect(client: ConnectClient, query: string, options?: ActionOptions) {
  const rows: Record<string, unknown>[] = [];
  for await (const { responseType } of client.execute(queryPlan(query), options)) {
    if (responseType.case !== "arrowBatch") continue;
    const { data } = responseType.value;
    decodeRows(data, fromArrowFields(readStream(data).fields), rows);
  }
  return rows;
}

export async function runCommand(client: ConnectClient, query: string) {
  const input = { relType: { case: "sql", value: { query } } } as const;
  const plan = create(PlanSchema, {
    opType: { case: "command", value: { commandType: { case: "sqlCommand", value: { input } } } },
  });
  for await (const response of client.execute(plan)) void response;
}

export function setConfig(client: ConnectClient, key: string, value: string) {
  return client.config({ case: "set", value: { pairs: [{ key, value }] } });
}

/** One task that sleeps for five minutes unless it is stopped. */
export const SLOW_QUERY =
  "select java_method('java.lang.Thread', 'sleep', 20L + id * 0) from range(0, 15000, 1, 1)";

/** Whether the rows have the ids 0 to count - 1, once each and in order. */
export function isWholeRange(rows: Record<string, unknown>[], count: number) {
  return rows.length === count && rows.every(({ id }, index) => id === BigInt(index));
}

/** The error that a promise rejects with. */
export function failureOf(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error("Expected a failure")),
    (error) => error,
  );
}
