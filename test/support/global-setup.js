import { tsImport } from "tsx/esm/api";

// Jest does not map `.js` imports to `.ts` files in a global setup, so tsx loads it.
export default async function globalSetup() {
  const { setUpSuite } = await tsImport("./suite.ts", import.meta.url);
  globalThis.tearDownSuite = await setUpSuite();
}
