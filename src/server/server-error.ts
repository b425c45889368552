import { MaskedError } from "../common/secrets.js";

/** Spark could not be fetched, started or stopped. The message is one line that says what to do. */
export class ServerError extends MaskedError {
  override readonly name: string = "ServerError";
}
