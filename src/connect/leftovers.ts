import { Caches } from "./caches.js";
import { freeCheckpoints, isLocalCheckpoint } from "./checkpoints.js";
import type { Execution } from "./execution.js";
import { deliverSignals, guard, unguard, unlessExiting, type Guarded } from "./exit-guard.js";
import type { Plan } from "./generated/spark/connect/base_pb.js";
import { RPC } from "./remote-session.js";
import type { RemoteSession } from "./remote-session.js";

/** What a session would leave on the server if this process ended now, and the clearing of it. */
export class Leftovers implements Guarded {
  readonly caches: Caches;
  readonly #session: RemoteSession;
  /** The user named the session, so other processes may be in it, or may come back to it. */
  readonly #isShared: boolean;
  readonly #running = new Set<Execution>();
  #hasCheckpoints = false;
  #isClosed = false;

  constructor(session: RemoteSession, isShared: boolean) {
    this.#session = session;
    this.#isShared = isShared;
    this.caches = new Caches(session, () => this.#updateGuard());
  }

  add(execution: Execution, plan: Plan): void {
    this.#hasCheckpoints ||= isLocalCheckpoint(plan);
    this.caches.noteStarted(plan);
    this.#running.add(execution);
    this.#updateGuard();
  }

  async remove(execution: Execution): Promise<void> {
    await deliverSignals();
    await unlessExiting();
    this.#running.delete(execution);
    this.#updateGuard();
  }

  /** Never fails, and may be called again. */
  async close({ keepSession = false } = {}): Promise<void> {
    await this.#session.close(async () => {
      // A job that still ran would cache further blocks after the release.
      await Promise.all([...this.#running].map((execution) => execution.release()));
      await this.caches.releaseAll();
      if (keepSession) return;
      const released = await this.#session.tryCall(RPC.releaseSession, {});
      if (released && this.#hasCheckpoints) await freeCheckpoints(this.#session);
    });
    this.#isClosed = true;
    this.#updateGuard();
  }

  beforeSignal(): Promise<void> {
    return this.close({ keepSession: this.#isShared });
  }

  /** The session stays open, since the program's own listeners may still use it. */
  async beforeExit(): Promise<void> {
    if (!this.#isShared) await this.caches.releaseAll();
  }

  #updateGuard(): void {
    const hasAny = this.#running.size > 0 || !this.caches.isEmpty || this.#hasCheckpoints;
    if (hasAny && !this.#isClosed) guard(this);
    else unguard(this);
  }
}
