import { createRequire } from "node:module";
import type * as CliProgress from "cli-progress";
import { harmless } from "./harmless.js";

/** What is being done, and the share of it that is complete where that is known. */
export interface Step {
  readonly message: string;
  readonly fraction?: number;
}

const BAR_WIDTH = 20;
const SPINNER = "|/-\\";

/** One line of a terminal that shows the current step, and leaves nothing behind. */
export class ProgressBar {
  readonly #stream: NodeJS.WritableStream;
  readonly #startedAt = Date.now();
  #bar: CliProgress.SingleBar | undefined;

  constructor(stream: NodeJS.WritableStream) {
    this.#stream = stream;
  }

  show({ message, fraction }: Step): void {
    const payload = { message: harmless(message), fraction };
    if (this.#bar) {
      this.#bar.update(0, payload);
      return;
    }

    const { SingleBar } = createRequire(import.meta.url)("cli-progress") as typeof CliProgress;
    this.#bar = new SingleBar({
      stream: this.#stream,
      clearOnComplete: true,
      linewrap: true,
      format: (_options, _state, step: Step) => this.#draw(step),
    });
    this.#bar.start(1, 0, payload);
  }

  clear(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }

  #draw({ message, fraction }: Step): string {
    const elapsed = Date.now() - this.#startedAt;
    const label = `${message} (${Math.floor(elapsed / 1000)} s)`;
    if (fraction === undefined) {
      return `${SPINNER[Math.floor(elapsed / 200) % SPINNER.length]} ${label}`;
    }
    const share = Math.min(Math.max(fraction, 0), 1);
    const bar = "█".repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
    return `${bar} ${String(Math.floor(share * 100)).padStart(3)}% ${label}`;
  }
}
