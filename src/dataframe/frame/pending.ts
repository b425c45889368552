import { settle } from "../plan/deferred.js";
import type { AnySchema } from "../types/index.js";
import type { DataFrame } from "./dataframe.js";

/**
 * A frame with work to do first: a statement to run, or a schema to check. Awaiting it does that
 * work and gives a plain frame. Otherwise the first action does it.
 */
export type PendingDataFrame<S extends AnySchema = AnySchema> = DataFrame<S> &
  PromiseLike<DataFrame<S>>;

export function awaitable<S extends AnySchema>(frame: DataFrame<S>): PendingDataFrame<S> {
  const promise: PromiseLike<DataFrame<S>> = {
    then: (onDone, onFailure) =>
      settle(frame.plan, {})
        .then(() => frame)
        .then(onDone, onFailure),
  };
  return Object.assign(frame.on<S>(frame.plan), promise);
}
