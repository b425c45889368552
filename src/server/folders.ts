import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** Holds what can be made again, such as fetched Spark releases. */
export function cacheFolder(): string {
  return userFolder("SPARKWRIGHT_CACHE_DIR", "XDG_CACHE_HOME", ".cache");
}

/** Holds the record and the log of the server that `startServer` keeps running. */
export function stateFolder(): string {
  return userFolder("SPARKWRIGHT_STATE_DIR", "XDG_STATE_HOME", ".local/state");
}

function userFolder(ownVariable: string, xdgVariable: string, belowHome: string): string {
  const chosen = process.env[ownVariable];
  if (chosen) return resolve(chosen);
  return resolve(process.env[xdgVariable] || join(homedir(), belowHome), "sparkwright");
}
