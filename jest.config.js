/** What the three suites share. `test/cluster` and `test/full` start clusters of their own. */
export const common = {
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023" } }] },
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", "^sparkwright$": "<rootDir>/src/index.ts" },
  testTimeout: 120_000,
};

export default {
  ...common,
  roots: ["<rootDir>/test"],
  testPathIgnorePatterns: ["<rootDir>/test/cluster/", "<rootDir>/test/full/"],
  globalSetup: "<rootDir>/test/support/global-setup.js",
  globalTeardown: "<rootDir>/test/support/global-teardown.js",
};
