import { fileURLToPath } from "node:url";

/** Generated inputs, the peers' environment and the server's state. Safe to delete. */
export const CACHE = fileURLToPath(new URL("../.cache", import.meta.url));

/** Public data sets, which are kept beside the repository. */
export const SHARED_DATA = fileURLToPath(new URL("../../../shared/data", import.meta.url));

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
