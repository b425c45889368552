import main from "../../jest.config.js";

// Tests of the built package. They share the main suite's cluster, or the one in SPARK_REMOTE.
export default {
  ...main,
  rootDir: "../..",
  roots: ["<rootDir>/test/release"],
  testPathIgnorePatterns: [],
  testTimeout: 600_000,
  verbose: true,
};
