import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { InputError } from "../common/input-error.js";
import { CallHeaders, type HeaderSource } from "./call-headers.js";
import { parseConnectionString } from "./connection-string.js";
import { isLoopback } from "./loopback.js";

const MAX_INT32 = 2 ** 31 - 1;
const MAX_USER_AGENT_LENGTH = 2048;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Settings that are handier in code than in the connection string, over which they win. */
export interface ConnectionOptions {
  /** A bearer token. For one that expires give a function, which is asked before each call. */
  token?: string | (() => string | Promise<string>);
  /** Headers to send with every call, or a function that is asked for them before each. */
  headers?:
    | Readonly<Record<string, string>>
    | (() => Readonly<Record<string, string>> | Promise<Readonly<Record<string, string>>>);
  /** PEM certificates to trust in place of the system's. Turns TLS on. */
  ca?: string | Uint8Array;
}

export interface ConnectionSettings {
  /** `host:port`, safe to print. */
  address: string;
  host: string;
  port: number;
  isLoopback: boolean;
  tls: { ca: Buffer | undefined } | undefined;
  headers: CallHeaders;
  sessionId: string;
  /** Whether the user chose the session's id. */
  isSessionNamed: boolean;
  userId: string;
  userAgent: string;
  maxMessageBytes: number;
  /** Without a `timeMs`, the time between pings suits the server's version. */
  keepalive: { timeMs: number | undefined; timeoutMs: number; withoutCalls: boolean } | undefined;
  connectTimeoutMs: number;
  retryTimeoutMs: number;
  /** The limit on retries that the server has asked for. */
  requestedRetryTimeoutMs: number;
}

/** Hands out each known key once, so that the keys left over are the user's own headers. */
class Parameters {
  constructor(readonly remaining: Map<string, string>) {}

  text(key: string): string | undefined {
    const value = this.remaining.get(key);
    this.remaining.delete(key);
    // Left as a header, `Token` or `USE_SSL` would send a secret unencrypted.
    if ([...this.remaining.keys()].some((other) => other.toLowerCase() === key)) {
      throw new InputError(`${key} in the connection string must be written in lower case`);
    }
    return value;
  }

  flag(key: string): boolean | undefined {
    const value = this.text(key)?.toLowerCase();
    if (value === undefined) return undefined;
    if (value === "true" || value === "false") return value === "true";
    throw new InputError(`${key} in the connection string must be true or false`);
  }

  count(key: string, least = 1): number | undefined {
    const value = this.text(key);
    if (value === undefined) return undefined;
    const count = /^\d+$/.test(value) ? Number(value) : NaN;
    if (count >= least && count <= MAX_INT32) return count;
    throw new InputError(
      `${key} in the connection string must be a whole number from ${least} to ${MAX_INT32}`,
    );
  }
}

/** Combines the options, the connection string and the environment, in that order of priority. */
export function resolveSettings(
  remote: string,
  options: ConnectionOptions = {},
  env: NodeJS.ProcessEnv = process.env,
): ConnectionSettings {
  const { address, host, port, parameters: pairs } = parseConnectionString(remote);
  const parameters = new Parameters(pairs);
  const session = readSession(parameters, env);
  const limits = readLimits(parameters);
  const token = parameters.text("token");
  const useSsl = parameters.flag("use_ssl");
  const allowInsecure = parameters.flag("allow_insecure_token") ?? false;
  const caFile = parameters.text("ssl_ca_file");

  const ca = options.ca === undefined ? readCaFile(caFile) : Buffer.from(options.ca);
  const headers = combineHeaders([
    { token: env.SPARK_CONNECT_AUTHENTICATE_TOKEN },
    { token, headers: Object.fromEntries(parameters.remaining) },
    options,
  ]);
  const isLocal = isLoopback(host);
  const tokenNeedsTls = headers.hasCredentials && !isLocal && !allowInsecure;
  if (useSsl === false && tokenNeedsTls) {
    throw new InputError(
      `A token is not sent unencrypted to ${host}. Set use_ssl=true, or allow_insecure_token=true on a network that you trust`,
    );
  }
  if (useSsl === false && ca) {
    throw new InputError("A CA certificate was given, but use_ssl=false turns TLS off");
  }
  const tls = useSsl || tokenNeedsTls || ca ? { ca } : undefined;
  return { address, host, port, isLoopback: isLocal, tls, headers, ...session, ...limits };
}

function readSession(
  parameters: Parameters,
  env: NodeJS.ProcessEnv,
): Pick<ConnectionSettings, "sessionId" | "isSessionNamed" | "userId" | "userAgent"> {
  const named = parameters.text("session_id");
  const sessionId = named ?? randomUUID();
  if (!UUID.test(sessionId)) {
    throw new InputError("session_id in the connection string must be a UUID");
  }
  const userAgent = parameters.text("user_agent") ?? env.SPARK_CONNECT_USER_AGENT ?? "sparkwright";
  if (userAgent.length > MAX_USER_AGENT_LENGTH) {
    throw new InputError(`user_agent must have at most ${MAX_USER_AGENT_LENGTH} characters`);
  }
  const userId = parameters.text("user_id") ?? env.USER ?? env.USERNAME ?? "";
  return { sessionId, isSessionNamed: named !== undefined, userId, userAgent };
}

function readLimits(
  parameters: Parameters,
): Pick<
  ConnectionSettings,
  | "maxMessageBytes"
  | "keepalive"
  | "connectTimeoutMs"
  | "retryTimeoutMs"
  | "requestedRetryTimeoutMs"
> {
  const keepalive = {
    timeMs: parameters.count("grpc_keepalive_time_ms"),
    timeoutMs: parameters.count("grpc_keepalive_timeout_ms") ?? 20_000,
    // Servers before 4.3 drop a connection that pings while it is idle.
    withoutCalls: parameters.flag("grpc_keepalive_without_calls") ?? false,
  };
  const retryTimeoutMs = parameters.count("retry_timeout_ms", 0);
  return {
    maxMessageBytes: parameters.count("grpc_max_message_size") ?? 128 * 1024 * 1024,
    keepalive: parameters.flag("grpc_keepalive_enabled") === false ? undefined : keepalive,
    connectTimeoutMs: parameters.count("connect_timeout_ms") ?? 8000,
    retryTimeoutMs: retryTimeoutMs ?? 60_000,
    requestedRetryTimeoutMs: retryTimeoutMs ?? 600_000,
  };
}

function readCaFile(path: string | undefined): Buffer | undefined {
  if (path === undefined) return undefined;
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new InputError(`Cannot read the ssl_ca_file ${path}`, { cause });
  }
}

/** Only the last token that is given counts, so an empty one turns the others off. */
function combineHeaders(sources: readonly HeaderSource[]): CallHeaders {
  const last = sources.findLastIndex(({ token }) => token !== undefined);
  return new CallHeaders(
    sources.map(({ token, headers }, at) => ({ token: at === last ? token : undefined, headers })),
  );
}
