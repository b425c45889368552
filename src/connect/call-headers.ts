import { InputError } from "../common/input-error.js";
import { rememberSecret, rememberSecrets } from "../common/secrets.js";
import { ConnectionError } from "./errors.js";

/** A value, or a function that is asked for it before each call to the server. */
type Renewable<Value> = Value | (() => Value | Promise<Value>);

type HeaderValues = Readonly<Record<string, string>>;

/** A token and headers that were given in one place. There, the token wins over a header. */
export interface HeaderSource {
  readonly token?: Renewable<string>;
  readonly headers?: Renewable<HeaderValues>;
}

/** Shorter header values are settings rather than secrets, and hiding them would garble text. */
const MIN_SECRET_LENGTH = 16;

/** The headers of each call, `authorization` included. */
export class CallHeaders {
  readonly #sources: readonly HeaderSource[];
  /** Whether any of them comes from a function, so that a refused call may succeed if repeated. */
  readonly isRenewable: boolean;
  /** What a function will give is not known yet, so it counts as a credential. */
  readonly hasCredentials: boolean;

  /** Later sources win. */
  constructor(sources: readonly HeaderSource[]) {
    this.#sources = sources;
    this.isRenewable = sources.some(({ token, headers }) => [token, headers].some(isFunction));
    const fixed = sources.flatMap(({ token, headers }) =>
      toEntries(isFunction(token) ? undefined : token, isFunction(headers) ? {} : headers),
    );
    this.hasCredentials = this.isRenewable || new Map(fixed).has("authorization");
  }

  async current(): Promise<Map<string, string>> {
    const entries: [string, string][] = [];
    for (const { token, headers } of this.#sources) {
      entries.push(...toEntries(await ask("token", token), await ask("headers", headers)));
    }
    const current = new Map(entries);
    // Proxies and servers sometimes quote the credentials that they refuse.
    for (const [name, value] of current) {
      if (name === "authorization") rememberSecret(value.replace(/^\w+ /, ""));
      else if (value.length >= MIN_SECRET_LENGTH) rememberSecret(value);
      else rememberSecrets(value, name);
    }
    return current;
  }
}

function isFunction(value: unknown): value is () => unknown {
  return typeof value === "function";
}

async function ask<Value>(option: string, given?: Renewable<Value>): Promise<Value | undefined> {
  if (!isFunction(given)) return given;
  let answer: unknown;
  try {
    answer = await given();
  } catch (cause) {
    // The function's own message may hold a secret that we have never seen, so it stays in the cause.
    const message = `The function given as ${option} failed. This error's cause says how`;
    throw new ConnectionError("unauthenticated", message, { cause });
  }
  if (answer) return answer as Value;
  throw new InputError(`The function given as ${option} returned nothing`);
}

function toEntries(token = "", headers: HeaderValues = {}): [string, string][] {
  const entries = Object.entries(headers).map(([name, value]): [string, string] => {
    if (!/^[\w.-]+$/.test(name)) {
      throw new InputError("A header's name may hold only letters, digits and the signs _ . -");
    }
    return [name.toLowerCase(), checkValue(`The header ${name}`, value)];
  });
  const bearer = checkValue("The token", token);
  return bearer === "" ? entries : [...entries, ["authorization", `Bearer ${bearer}`]];
}

/** gRPC makes the same check, but its error quotes the value. */
function checkValue(subject: string, value: unknown): string {
  // A secret that was read from a file usually ends in a line break.
  if (typeof value === "string" && /^[ -~]*$/.test(value.trim())) return value.trim();
  throw new InputError(`${subject} must be a string of printable ASCII characters`);
}
