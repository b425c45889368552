/*
 * A frame of local rows is light enough by itself. But a plan is a tree, so one that uses a frame
 * many times, or many frames, sends every use and has the driver unpack every use.
 */
import type { ActionOptions } from "../../../connect/index.js";
import { deeper } from "../../compiler/depth.js";
import { Deferred } from "../../plan/deferred.js";
import { createPlan, passThrough, type Plan } from "../../plan/plan.js";
import type { Runner } from "../runner.js";
import { driverLimits } from "./driver-limits.js";
import { inDriver, moveToExecutors } from "./placement.js";

const MOST_SENT_BYTES = 2 << 20;
/** Any driver can hold this much, so for less its limits are not asked for. */
const ALWAYS_HELD_BYTES = 4 << 20;
/** Moving fewer rows than these would cost more than it saves. */
const LEAST_MOVED_BYTES = 32 << 10;

interface Load {
  readonly sentBytes: number;
  readonly heapBytes: number;
}

interface LocalRows extends Load {
  /** The same rows in other places, each made when it is first needed. */
  readonly inDriver: Deferred;
  readonly onExecutors: Deferred;
}

const localRows = new WeakMap<Plan, LocalRows>();

/** Notes that a plan stands for rows that are in it, or in the driver. */
export function trackLocalRows(runner: Runner, plan: Plan, heapBytes: number): Plan {
  const { operation, inputs } = plan;
  const sent = operation.kind === "local" ? [{ arrow: operation.arrow, heapBytes }] : [];
  const untracked = createPlan(operation, ...inputs);
  localRows.set(plan, {
    sentBytes: sent.at(0)?.arrow.length ?? 0,
    heapBytes,
    inDriver: new Deferred(
      async (options) => (sent.length > 0 ? inDriver(runner, sent, options) : untracked),
      false,
    ),
    onExecutors: new Deferred(
      (options) => moveToExecutors(runner, untracked, heapBytes, options),
      false,
    ),
  });
  return plan;
}

/** A settled plan with its local rows moved out, if together they are too heavy. */
export async function withHeavyRowsMoved(
  runner: Runner,
  root: Plan,
  options: ActionOptions,
): Promise<Plan> {
  const loads = new Map<Plan, Load>();
  const { sentBytes, heapBytes } = loadOf(root, loads, 0);
  const fillsDriver =
    heapBytes > ALWAYS_HELD_BYTES &&
    heapBytes > 2 * (await driverLimits(runner.client, options)).heldBytes;
  if (!fillsDriver && sentBytes <= MOST_SENT_BYTES) return root;

  // The map has each node after its inputs. Ids are kept, since columns find their frames by them.
  const standIns = new Map<Plan, Plan>();
  for (const [plan, load] of loads) {
    if (load.heapBytes < LEAST_MOVED_BYTES) continue;
    const rows = localRows.get(plan);
    const inputs = inputsOf(plan).map((input) => standIns.get(input) ?? input);
    let standIn: Plan;
    if (rows) standIn = await (fillsDriver ? rows.onExecutors : rows.inDriver).settle(options);
    else
      standIn = plan.operation.kind === "deferred" ? passThrough(inputs[0]) : { ...plan, inputs };
    standIns.set(plan, { ...standIn, id: plan.id });
  }
  return standIns.get(root) ?? root;
}

function loadOf(plan: Plan, loads: Map<Plan, Load>, depth: number): Load {
  const load =
    loads.get(plan) ??
    localRows.get(plan) ??
    total(inputsOf(plan).map((input) => loadOf(input, loads, deeper(depth))));
  loads.set(plan, load);
  return load;
}

function total(loads: readonly Load[]): Load {
  const sum = (key: keyof Load): number => loads.reduce((bytes, load) => bytes + load[key], 0);
  return { sentBytes: sum("sentBytes"), heapBytes: sum("heapBytes") };
}

function inputsOf({ operation, inputs }: Plan): readonly Plan[] {
  return operation.kind === "deferred" ? [operation.deferred.plan] : inputs;
}
