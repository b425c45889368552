import { runInContext } from "node:vm";
import { TestEnvironment } from "jest-environment-node";

const NAMES = [
  "Math",
  "Number",
  "Array",
  "String",
  "Object",
  "Map",
  "Set",
  "BigInt",
  "Symbol",
].concat(["Float64Array", "Float32Array", "Int32Array", "Uint32Array", "Uint8Array", "DataView"]);

/**
 * Jest runs tests in a sandbox, where each use of a global such as `Math` is a call into Node. That
 * makes numeric loops many times as slow. Constants of the same names are found before the globals.
 */
export default class FastGlobals extends TestEnvironment {
  async setup() {
    await super.setup();
    runInContext(`const { ${NAMES.join()} } = globalThis;`, this.getVmContext());
  }
}
