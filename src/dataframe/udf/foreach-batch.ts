import { randomUUID } from "node:crypto";
import { inspect } from "node:util";
import { maskSecrets } from "../../common/secrets.js";
import type { ActionOptions } from "../../connect/index.js";
import { javaObject } from "../compiler/java-object.js";
import type { DataFrame } from "../frame/dataframe.js";
import type { SparkSession } from "../session/spark-session.js";
import type { StreamingQuery } from "../streams/query.js";
import type { Driver } from "./driver.js";

const MAX_ERROR_LENGTH = 4000;
/** Each request for a batch is also a sign of life, so several fall within the timeout. */
const POLLS_PER_TIMEOUT = 4;

export interface BatchHandler {
  readonly callback: (batch: DataFrame, id: number) => unknown;
  readonly clientTimeoutMs: number;
}

/** Starts a query whose sink is `BatchRelay.java`, and serves its batches until it ends. */
export async function startWithHandler(
  spark: SparkSession,
  handler: BatchHandler,
  action: ActionOptions,
  start: (packet: Uint8Array) => Promise<StreamingQuery>,
): Promise<StreamingQuery> {
  const driver = await spark.runner.functions.driver(action);
  const key = randomUUID().replaceAll("-", "");
  await driver.ask("openRelay", [key, handler.clientTimeoutMs], { signal: action.signal });
  const ended = new AbortController();
  const end = (): void => ended.abort();
  const starting = start(javaObject(`${driver.javaPackage}.RelayPacket`, Buffer.from(key)));
  starting.then((query) => query.awaitTermination({ signal: ended.signal })).then(end, end);
  // Once the server hears no more from us it fails the query, which is how these errors are told.
  serve(spark, driver, key, handler, ended)
    .catch(end)
    .then(() => driver.ask("closeRelay", [key]))
    .catch(() => undefined);
  return starting;
}

async function serve(
  spark: SparkSession,
  driver: Driver,
  key: string,
  { callback, clientTimeoutMs }: BatchHandler,
  ended: AbortController,
): Promise<never> {
  const { signal } = ended;
  const waitMs = Math.ceil(clientTimeoutMs / POLLS_PER_TIMEOUT);
  const handle = async (id: string, view: string): Promise<void> => {
    let failure = "";
    try {
      await callback(spark.table(view), Number(id));
    } catch (error) {
      const text = (error as Partial<Error> | undefined)?.stack ?? inspect(error);
      failure = maskSecrets(`foreachBatch failed on batch ${id}: ${text}`);
    }
    const outcome = Buffer.from(failure.slice(0, MAX_ERROR_LENGTH)).toString();
    await driver.ask("finishBatch", [key, id, outcome], { signal });
  };
  for (let lastId = ""; ;) {
    const offer = await driver.ask("nextBatch", [key, lastId, waitMs], { signal });
    if (offer.length === 0) continue;
    lastId = offer[0];
    // Not awaited: the requests go on while the callback runs, however long that takes.
    handle(lastId, offer[1]).catch(() => ended.abort());
  }
}
