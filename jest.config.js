import { readFileSync } from "node:fs";
import process from "node:process";
import { URL } from "node:url";

// A server that a test stops must not leave the build of an archive running behind it.
process.env.SPARKWRIGHT_CLASS_ARCHIVE = "off";

// These two globals are slow in the sandbox too, and no constant may take their names.
const optimizer = { simplify: false, globals: { vars: { Infinity: "1 / 0", NaN: "0 / 0" } } };

const { paths } = JSON.parse(
  readFileSync(new URL("tsconfig.json", import.meta.url)),
).compilerOptions;
const entryPoints = Object.entries(paths).map(([name, [file]]) => [
  `^${name}$`,
  `<rootDir>/${file}`,
]);

/** What all suites share. Those that this one ignores have a config in their own folder. */
export const common = {
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023", transform: { optimizer } } }] },
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", ...Object.fromEntries(entryPoints) },
  testEnvironment: "<rootDir>/test/support/fast-globals.js",
  testTimeout: 120_000,
  maxWorkers: 1,
};

export default {
  ...common,
  // One file waits for the cluster while the other computes.
  maxWorkers: 2,
  roots: ["<rootDir>/test"],
  testPathIgnorePatterns: [
    "<rootDir>/test/(browser|deployment|full|release)/",
    ...(process.env.SPARKWRIGHT_TEST_SLOW ? [] : ["\\.slow\\.test\\.ts$"]),
  ],
  globalSetup: "<rootDir>/test/support/global-setup.js",
  globalTeardown: "<rootDir>/test/support/global-teardown.js",
};
