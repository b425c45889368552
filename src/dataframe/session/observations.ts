import type { ExecutePlanResponse_ObservedMetrics as Report } from "../../connect/generated/spark/connect/base_pb.js";

/** Where the server's latest report on one `observe` is kept. */
export interface Observation {
  readonly name: string;
  latest?: Report;
}

// Held weakly, so that an observation goes when the frame that reads it does.
const byName = new Map<string, WeakRef<Observation>>();
const registry = new FinalizationRegistry<string>((name) => byName.delete(name));
let count = 0;

export function newObservation(): Observation {
  count += 1;
  const observation = { name: `observation_${count}` };
  byName.set(observation.name, new WeakRef(observation));
  registry.register(observation, observation.name);
  return observation;
}

export function recordObservations(reports: readonly Report[]): void {
  for (const report of reports) {
    const observation = byName.get(report.name)?.deref();
    if (observation) observation.latest = report;
  }
}
