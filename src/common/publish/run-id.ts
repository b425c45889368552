import { createHash, randomBytes } from "node:crypto";
import { hostname } from "node:os";

/** An id that names this machine and process, so that a later run can tell whether it has died. */
export function newRunId(): string {
  return `${machine()}-${process.pid}-${randomBytes(6).toString("hex")}`;
}

/** Nothing is known of a run on another machine. */
export function stateOfRun(id: string): "running" | "dead" | "unknown" {
  const [itsMachine, pid] = id.split("-");
  if (itsMachine !== machine()) return "unknown";
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(Number(pid), 0);
    return "running";
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH" ? "dead" : "running";
  }
}

function machine(): string {
  return createHash("sha256").update(hostname()).digest("hex").slice(0, 8);
}
