import { unlessAborted } from "../../common/abort.js";
import type { ActionOptions } from "../../connect/index.js";
import type { Operation } from "./operation.js";
import { createPlan, type Plan } from "./plan.js";

type Build = (options: ActionOptions) => Promise<Plan>;

/** A part of a plan that needs the server before it can be built: an upload, a check, a command. */
export class Deferred {
  #built?: Plan;
  #attempt?: Promise<Plan>;

  /** With `once`, a failure is final, for work that may have had effects before it failed. */
  constructor(
    private readonly build: Build,
    private readonly once: boolean,
  ) {}

  get built(): Plan | undefined {
    return this.#built;
  }

  get plan(): Plan {
    if (!this.#built) throw new Error("A plan must be settled before it is compiled");
    return this.#built;
  }

  /** Builds the plan, or joins the action that is doing so. */
  async settle(options: ActionOptions): Promise<Plan> {
    while (this.#attempt) {
      try {
        return await unlessAborted(this.#attempt, options.signal);
      } catch (error) {
        // The other action may only have been aborted, which must not fail this one.
        if (this.once || options.signal?.aborted) throw error;
      }
    }
    options.signal?.throwIfAborted();
    this.#attempt = this.build(options).then(
      (plan) => (this.#built = plan),
      (error: unknown) => {
        if (!this.once) this.#attempt = undefined;
        throw error;
      },
    );
    return this.#attempt;
  }
}

/** `from` has plans that it will be built on, for whatever searches a plan before it is settled. */
export function deferredPlan(build: Build, { once = false, from = [] as Plan[] } = {}): Plan {
  return createPlan({ kind: "deferred", deferred: new Deferred(build, once) }, ...from);
}

/**
 * Builds every deferred part of a plan, and gives all of its operations. It loops, as the plan may
 * be too deep to recurse on.
 */
export async function settle(root: Plan, options: ActionOptions): Promise<Operation[]> {
  const plans = new Set([root]);
  for (const { operation, inputs } of plans) {
    if (operation.kind === "deferred") plans.add(await operation.deferred.settle(options));
    for (const input of inputs) plans.add(input);
  }
  return [...plans].map(({ operation }) => operation);
}
