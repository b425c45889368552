import { common } from "../../jest.config.js";

export default {
  ...common,
  rootDir: "../..",
  roots: ["<rootDir>/test/full"],
  testTimeout: 600_000,
  verbose: true,
};
