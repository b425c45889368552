/*
 * Where the user's code built a column. A server hears only a site's id, which it gives back with an
 * error, so no path leaves this machine. The stack is put into words only then.
 */
import { randomBytes } from "node:crypto";
import { userPlaceIn } from "./user-place.js";

/** Enough to get from the deepest of our own calls to their caller. */
const FRAMES = 12;

/** Another process's ids can come back too, from a cache or a global view that it made. */
const ID_PREFIX = `site_${randomBytes(4).toString("hex")}_`;
const ID = new RegExp(`${ID_PREFIX}\\d+`);

// Held weakly, so that a site goes with the plans and messages that have it.
const sent = new Map<string, WeakRef<CallSite>>();
const registry = new FinalizationRegistry<string>((id) => sent.delete(id));
let count = 0;

export class CallSite {
  readonly #trace: Error;
  #id?: string;

  constructor() {
    const limit = Error.stackTraceLimit;
    // An assignment would throw where the built-ins are frozen.
    Reflect.set(Error, "stackTraceLimit", FRAMES);
    this.#trace = new Error();
    Reflect.set(Error, "stackTraceLimit", limit);
  }

  get stack(): string {
    // A program's own `prepareStackTrace` may give anything.
    return typeof this.#trace.stack === "string" ? this.#trace.stack : "";
  }

  /** What stands for this site on a server. */
  get id(): string {
    if (this.#id !== undefined) return this.#id;
    count += 1;
    this.#id = `${ID_PREFIX}${count}`;
    sent.set(this.#id, new WeakRef(this));
    registry.register(this, this.#id);
    return this.#id;
  }
}

/** The user's `file:line:column` for the first id of a site in some text from a server. */
export function placeNamedIn(text: string): string | undefined {
  const site = sent.get(ID.exec(text)?.[0] ?? "")?.deref();
  return site && userPlaceIn(site.stack, /[^\\/]+[\\/]call-site\.[jt]s$/);
}

/** A server's message without the lines in which it quotes an id. */
export function withoutSiteIds(message: string): string {
  return message.replace(/\n?== DataFrame ==\n.* was called from\n.*site_\w{8}_\d+.*\n?/g, "");
}
