import { MaskedError } from "./secrets.js";

/**
 * The caller's input or options cannot be used. The message is one line that names the cause, so
 * the CLI prints it as it is and exits with code 2.
 */
export class InputError extends MaskedError {
  override readonly name: string = "InputError";
}
