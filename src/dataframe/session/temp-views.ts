/*
 * Spark Connect looks a view's name up anew in each action, so a frame would change whenever the
 * name is given to another. Here a frame keeps its view. It is sent as the name while that still
 * holds, which is short and analysed already, and as the view's own plan from then on.
 */
import { InputError } from "../../common/input-error.js";
import { deferredPlan } from "../plan/deferred.js";
import { createPlan, type Plan } from "../plan/plan.js";
import { nameParts } from "./sql-text.js";

export const GLOBAL_VIEWS = "global_temp";

/**
 * What a name stands for: a frame, or a query in SQL, whose own names Spark looks up at each use.
 * It is "opaque" if the client cannot restate it.
 */
export type Definition = Plan | ((within: ReadonlySet<string>) => Plan) | "opaque";

/** A view as it was when a frame was made from it. */
export interface ViewRead {
  /** The name's parts. */
  readonly name: readonly string[];
  readonly plan: Plan;
  /** Whether the name may now give other rows on the server. */
  isOutdated(): boolean;
}

const readsByPlan = new WeakMap<Plan, readonly ViewRead[]>();

/** The temporary views that this session has made. */
export class TempViews {
  readonly #current = new Map<string, { readonly definition: Definition }>();
  /** The names for which a change has been asked, and has not finished. */
  readonly #changing: string[] = [];
  #lastChange: Promise<unknown> = Promise.resolve();

  has(name: string): boolean {
    return this.#current.has(keyOf(name));
  }

  /** Runs a request after which the name has this definition, or with none, no view. */
  change<Result>(
    name: string,
    definition: Definition | undefined,
    request: () => Promise<Result>,
  ): Promise<Result> {
    const key = keyOf(name);
    // One at a time for a name, since answers need not come in the order of their effects.
    const turn = this.#changing.includes(key) ? this.#lastChange : Promise.resolve();
    this.#changing.push(key);
    const changed = turn
      .then(request)
      .then((result) => {
        if (definition) this.#current.set(key, { definition });
        else this.#current.delete(key);
        return result;
      })
      .finally(() => this.#changing.splice(this.#changing.indexOf(key), 1));
    this.#lastChange = Promise.allSettled([this.#lastChange, changed]).then(() => undefined);
    return changed;
  }

  /** The views among some names, but for those whose definitions the names stand `within`. */
  read(names: readonly string[], within: ReadonlySet<string> = new Set()): ViewRead[] {
    const byKey = new Map([...new Set(names)].map((name) => [keyOf(name), nameParts(name)]));
    return [...byKey].flatMap(([key, name]) => {
      const view = this.#current.get(key);
      if (!view || within.has(key)) return [];
      const { definition } = view;
      const isQuery = typeof definition === "function";
      const stated = isQuery ? definition(new Set([...within, key])) : definition;
      const plan = stated === "opaque" ? refusal(name) : stated;
      const isOutdated = (): boolean =>
        this.#current.get(key) !== view ||
        this.#changing.includes(key) ||
        (isQuery && viewsReadBy(plan).some((inner) => inner.isOutdated()));
      return { name, plan, isOutdated };
    });
  }

  /** The plan that reads a table by its name, and keeps it if it is one of these views. */
  keep(name: string, byName: Plan): Plan {
    const reads = this.read([name]);
    return keepingViews(byName, reads, () =>
      createPlan({ kind: "alias", name: reads[0].name.at(-1) ?? name }, reads[0].plan),
    );
  }
}

/** A plan that is `byName` until one of the views is outdated, and the same rows `restated` then. */
export function keepingViews(byName: Plan, reads: readonly ViewRead[], restate: () => Plan): Plan {
  if (reads.length === 0) return byName;
  let restated: Plan | undefined;
  const form = (): Plan =>
    reads.some((read) => read.isOutdated()) ? (restated ??= restate()) : byName;
  const plan: Plan = Object.freeze({
    id: byName.id,
    get operation() {
      return form().operation;
    },
    get inputs() {
      return form().inputs;
    },
  });
  readsByPlan.set(plan, reads);
  return plan;
}

/** The views of its session that this node of a plan names. */
export function viewsReadBy(plan: Plan): readonly ViewRead[] {
  return readsByPlan.get(plan) ?? [];
}

export function outdatedViewError(name: readonly string[]): InputError {
  return new InputError(
    `The view ${name.join(".")} has been replaced or dropped since this was made from it: run it before that, or give each view a name of its own`,
  );
}

function refusal(name: readonly string[]): Plan {
  return deferredPlan(() => Promise.reject(outdatedViewError(name)));
}

function keyOf(name: string): string {
  return JSON.stringify(nameParts(name));
}
