import { common } from "../../jest.config.js";

export default {
  ...common,
  rootDir: "../..",
  roots: ["<rootDir>/test/deployment"],
  testTimeout: 600_000,
  verbose: true,
};
