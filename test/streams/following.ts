import { runProgram } from "../../src/cli/program.js";
import { Captured } from "../cli/run-cli.js";
import { waitFor } from "../support/index.js";

/** Runs `predict --follow` in this process. */
export function startFollowing(args: readonly string[]) {
  const [stdout, stderr] = [new Captured(), new Captured()];
  const interruption = new AbortController();
  const words = ["predict", "--follow", "--settle", "0", ...args];
  let hasEnded = false;
  const ended = runProgram(words, { stdout, stderr, signal: interruption.signal }).then((code) => {
    hasEnded = true;
    return { code, stdout: stdout.text, stderr: stderr.text };
  });
  return {
    ended,
    /** Waits for these texts, which may be in warnings. */
    prints: (...texts: string[]) =>
      waitFor(
        `${texts.join(" and ")} to be printed`,
        () => {
          if (hasEnded) throw new Error(`It has ended: ${stderr.text}`);
          return texts.every((text) => (stdout.text + stderr.text).includes(text));
        },
        300,
      ).catch((error) => {
        interruption.abort();
        throw new Error(`${error.message}\n${stderr.text}`);
      }),
    stop() {
      interruption.abort();
      return ended;
    },
  };
}
