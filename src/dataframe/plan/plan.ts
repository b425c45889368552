import type { Operation } from "./operation.js";
import { noteSite } from "./sites.js";

/** A node of a query. What a node stands for never changes, so frames share them freely. */
export interface Plan {
  /** Unique in this process. A column taken from a frame finds the frame again by it. */
  readonly id: number;
  readonly operation: Operation;
  readonly inputs: readonly Plan[];
}

let lastId = 0;

export function createPlan(operation: Operation, ...inputs: Plan[]): Plan {
  lastId += 1;
  // A stack holds the frames that it passed through, which a checkpoint is meant to let go.
  if (inputs.length > 0) noteSite(operation);
  return Object.freeze({
    id: lastId,
    operation: Object.freeze(operation),
    inputs: Object.freeze(inputs),
  });
}

/** The same rows and columns under a new id. */
export function passThrough(plan: Plan): Plan {
  return createPlan({ kind: "project", columns: [{ kind: "star" }] }, plan);
}
