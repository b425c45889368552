import { createRequire } from "node:module";

// In an ES module bundle, esbuild gives CommonJS libraries such as gRPC a `require` that works only
// if there is a global one. They need it for Node's own modules alone, so any base path serves.
// Outside such a bundle there is no `require` here, or one that works, and nothing is changed.
if (typeof require === "function") {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- This is the test of it.
    require("node:os");
  } catch {
    Object.assign(globalThis, { require: createRequire(process.execPath) });
  }
}
