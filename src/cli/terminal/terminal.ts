import { maskSecrets } from "../../common/secrets.js";
import { harmless, harmlessLines } from "./harmless.js";
import { ProgressBar, type Step } from "./progress-bar.js";

type Stream = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };

export interface Streams {
  readonly stdout: Stream;
  readonly stderr: Stream;
}

const WIDTH_WITHOUT_TERMINAL = 100;

/**
 * Results go to standard output, and all else to standard error, with its secrets masked. Every text
 * is made harmless.
 */
export class Terminal {
  readonly #streams: Streams;
  readonly #bar: ProgressBar | undefined;
  readonly #output = new AbortController();
  #written: Promise<void> | undefined;

  constructor(streams: Streams) {
    this.#streams = streams;
    this.#bar = streams.stderr.isTTY ? new ProgressBar(streams.stderr) : undefined;
    streams.stdout.on("error", (error) => this.#output.abort(error));
    // With standard error gone there is nobody to tell, and the result may still be wanted.
    streams.stderr.on("error", () => undefined);
  }

  /** Characters in a line of output. */
  get width(): number {
    return this.#streams.stdout.columns || WIDTH_WITHOUT_TERMINAL;
  }

  /** Aborted when standard output can no longer be written. */
  get outputClosed(): AbortSignal {
    return this.#output.signal;
  }

  /** True when the reader of standard output has had enough, as `head` does. That is no failure. */
  get readerLeft(): boolean {
    return (this.#output.signal.reason as NodeJS.ErrnoException | undefined)?.code === "EPIPE";
  }

  get hasPrinted(): boolean {
    return this.#written !== undefined;
  }

  /** Prints lines of the result. */
  print(text: string): void {
    void this.#write(`${harmlessLines(text)}\n`);
  }

  /** Prints a piece of a long result, exactly if a program reads it. Resolves once it is taken. */
  readonly printData = (text: string): Promise<void> =>
    this.#write(this.#streams.stdout.isTTY ? harmlessLines(text) : text);

  printJson(value: unknown): void {
    this.print(JSON.stringify(value, undefined, 2));
  }

  /** Clears the progress bar, and waits until all that was printed has been taken. */
  async finish(): Promise<void> {
    this.#bar?.clear();
    await this.#written;
    this.#output.signal.throwIfAborted();
  }

  /** Shows a step, if standard error is a terminal. Can be passed as `onProgress`. */
  readonly progress = (step: Step): void =>
    this.#bar?.show({ ...step, message: maskSecrets(step.message) });

  /** Can be passed as `onNotice`. */
  readonly notice = (text: string): void => this.#tell(harmless(maskSecrets(text)));

  warn(text: string): void {
    this.#tell(`warning: ${harmless(maskSecrets(text))}`);
  }

  error(text: string): void {
    this.#tell(`error: ${harmlessLines(maskSecrets(text))}`);
  }

  #write(text: string): Promise<void> {
    this.#bar?.clear();
    return (this.#written = new Promise((resolve) => {
      this.#streams.stdout.write(text, (error) => {
        if (error) this.#output.abort(error);
        resolve();
      });
    }));
  }

  #tell(line: string): void {
    this.#bar?.clear();
    this.#streams.stderr.write(`${line}\n`);
  }
}
