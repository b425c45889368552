/*
 * Spark finds a cache by its plan, and each analysis of an MLlib node makes new functions, and so
 * another plan. Such a cache would be neither used nor ever released. So while a frame is cached,
 * each MLlib node in it is sent as a temporary view, which is analysed once.
 */
import type { ActionOptions } from "../../connect/index.js";
import { settle } from "../plan/deferred.js";
import type { MlPin } from "../plan/ml.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { nodesOf } from "./plan-nodes.js";
import type { Runner } from "./runner.js";

interface Pinned {
  readonly made: Promise<void>;
  /** The cached plans that are built on it. */
  readonly users: Set<Plan>;
}

export class MlPins {
  readonly #pinned = new Map<MlPin, Pinned>();
  #count = 0;

  constructor(private readonly runner: Runner) {}

  /** Pins the MLlib nodes below `root`, innermost first, until `release(user)`. */
  async hold(user: Plan, options: ActionOptions, root = user): Promise<void> {
    const own = new Set(await settle(root, options));
    for (const node of nodesOf(root).reverse()) {
      const { operation } = node;
      if (operation.kind !== "ml" || !own.has(operation)) continue;
      const { pin } = operation;
      const pinned = this.#pinned.get(pin) ?? {
        made: this.#make(node, pin, user),
        users: new Set(),
      };
      this.#pinned.set(pin, pinned);
      pinned.users.add(user);
      await pinned.made;
    }
  }

  async release(user: Plan): Promise<void> {
    for (const [pin, { users }] of this.#pinned) {
      if (!users.delete(user) || users.size > 0) continue;
      const viewName = pin.view;
      this.#pinned.delete(pin);
      pin.view = undefined;
      if (!viewName) continue;
      const request = { case: "dropTempView", value: { viewName } } as const;
      await this.runner.rows(createPlan({ kind: "catalog", request }));
    }
  }

  async #make(input: Plan, pin: MlPin, user: Plan): Promise<void> {
    const name = `sparkwright_ml_${++this.#count}`;
    try {
      for (const below of input.inputs) await this.hold(user, {}, below);
      await this.runner.command({ kind: "createView", input, name, global: false, replace: true });
      pin.view = name;
    } catch (error) {
      this.#pinned.delete(pin);
      throw error;
    }
  }
}
