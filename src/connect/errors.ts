import { MaskedError, maskSecrets } from "../common/secrets.js";

/** What the server said about a failure. Spark leaves out any of these at times. */
export interface SparkErrorDetails {
  errorClass?: string;
  sqlState?: string;
  parameters?: Readonly<Record<string, string>>;
  javaClasses?: readonly string[];
  javaStack?: string;
  origin?: string;
  cause?: SparkError;
}

/** The server ran into an error: a plan that it cannot analyse, a failed job, and so on. */
export class SparkError extends MaskedError {
  override readonly name: string = "SparkError";
  /** Spark's stable name for the error, such as `DIVIDE_BY_ZERO`. */
  readonly errorClass: string | undefined;
  /** The five-character SQLSTATE, such as `22012`. */
  readonly sqlState: string | undefined;
  /** The values that Spark filled into the message, by name. */
  readonly parameters: Readonly<Record<string, string>>;
  /** The `file:line:column` of your code that built the failing column, if Spark says which it is. */
  readonly origin: string | undefined;
  readonly #details: SparkErrorDetails;

  constructor(message: string, details: SparkErrorDetails = {}) {
    const { origin, cause } = details;
    super(
      origin ? `${message.trimEnd()}\nThe column was built at ${origin}` : message,
      cause && { cause },
    );
    this.origin = origin;
    this.errorClass = details.errorClass;
    this.sqlState = details.sqlState;
    this.parameters = Object.fromEntries(
      Object.entries(details.parameters ?? {}).map(([name, value]) => [name, maskSecrets(value)]),
    );
    this.#details = details;
  }

  /**
   * The exception's class on the server, followed by its superclasses.
   * @example
   * const isParseError = (error: SparkError) => error.javaClasses[0].endsWith("ParseException");
   */
  get javaClasses(): readonly string[] {
    return this.#details.javaClasses ?? [];
  }

  /**
   * The exception's stack trace on the server, if the server shares it.
   * @example
   * await sales.count().catch((error: SparkError) => console.error(error.javaStack));
   */
  get javaStack(): string | undefined {
    return this.#details.javaStack && maskSecrets(this.#details.javaStack);
  }

  /** @internal A parameter with its secrets, to work with and never to show. */
  unmaskedParameter(name: string): string | undefined {
    return this.#details.parameters?.[name];
  }
}

/** The server no longer has this Spark session: it expired, was closed, or the server restarted. */
export class SessionExpiredError extends SparkError {
  override readonly name: string = "SessionExpiredError";
}

/** Why a {@link ConnectionError} was raised. */
export type ConnectionFailure =
  | "unreachable"
  | "unauthenticated"
  | "unsupported-server"
  | "message-too-large"
  | "corrupt-transfer"
  | "outcome-unknown"
  | "closed";

/** The client could not talk to the server. The message is one line. */
export class ConnectionError extends MaskedError {
  override readonly name: string = "ConnectionError";
  readonly reason: ConnectionFailure;

  constructor(reason: ConnectionFailure, message: string, options?: ErrorOptions) {
    super(message, options);
    this.reason = reason;
  }
}
