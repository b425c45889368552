import type { Engine } from "../engine.js";
import { KernelEngine } from "../kernel/engine.js";
import type { GraphEngine } from "./graph-engine.js";
import { KernelGraphEngine } from "./kernel-graph.js";

export async function graphEngineOf(engine: Engine): Promise<GraphEngine> {
  if (engine instanceof KernelEngine) return new KernelGraphEngine(engine.kernel);
  return (await import("./sql-graph.js")).sqlGraphEngine;
}
