import { maskSecrets } from "./secrets.js";

/** Tells the user something that is no error: through their listener, or as a process warning. */
export function notify(notice: string, listener?: (notice: string) => void): void {
  if (listener) listener(maskSecrets(notice));
  else process.emitWarning(maskSecrets(notice), "SparkwrightWarning");
}
