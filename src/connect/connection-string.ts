import { InputError } from "../common/input-error.js";

const DEFAULT_PORT = 15002;
const SCHEME = "sc://";
const HOST_AND_PORT = /^(\[[\da-f:.]+\]|[\w.-]+)(?::(\d+))?$/i;

export interface ConnectionString {
  /** `host:port`, with an IPv6 address in brackets. */
  address: string;
  host: string;
  port: number;
  parameters: Map<string, string>;
}

/**
 * Splits `sc://host:port/;key=value;key=value`. Errors quote no part of the text, since in a
 * malformed string any part may be the token.
 */
export function parseConnectionString(text: string): ConnectionString {
  const [location, ...pairs] = text.trim().split(";");
  if (!location.startsWith(SCHEME)) throw malformed(`must start with ${SCHEME}`);

  const [authority, ...path] = location.slice(SCHEME.length).split("/");
  if (path.join("/") !== "") throw malformed("cannot have a path");
  const match = HOST_AND_PORT.exec(authority);
  if (!match) throw malformed("has no valid host and port");
  const port = Number(match.at(2) ?? DEFAULT_PORT);
  if (port < 1 || port > 65535) throw malformed("needs a port from 1 to 65535");

  const parameters = new Map(pairs.filter((pair) => pair !== "").map(parsePair));
  const host = match[1].toLowerCase();
  return { address: `${host}:${port}`, host: host.replace(/[[\]]/g, ""), port, parameters };
}

function parsePair(pair: string, index: number): [string, string] {
  const equals = pair.indexOf("=");
  if (equals < 1) throw malformed(`has no key=value in parameter ${index + 1}`);
  try {
    return [pair.slice(0, equals), decodeURIComponent(pair.slice(equals + 1))];
  } catch {
    throw malformed(`has a bad % escape in parameter ${index + 1}`);
  }
}

function malformed(problem: string): InputError {
  return new InputError(
    `The connection string ${problem}. Its form is sc://host:port/;key=value;key=value`,
  );
}
