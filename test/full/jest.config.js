import process from "node:process";
import { common } from "../../jest.config.js";

process.env.SPARKWRIGHT_TEST_FULL_JIT = "1";

export default {
  ...common,
  rootDir: "../..",
  roots: ["<rootDir>/test/full"],
  testTimeout: 600_000,
  verbose: true,
};
