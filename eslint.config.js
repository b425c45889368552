import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

// Each list is in order: a folder may import only from those after it. Folders that share a place
// may not import each other.
const LAYERS = [
  "cli",
  "jobs",
  "report",
  "input",
  "ml",
  "server",
  "mllib",
  "dataframe",
  "connect",
  "common",
  "display",
];
const ML_LAYERS = [
  "any",
  ["kmeans", "canopy", "kprototypes", "spectral"],
  "fit",
  "model",
  "engine",
  "features",
  "run",
  "search",
  "scores",
  "numeric",
  "notices",
];
// An input is listed, unpacked, parsed, judged and made a DataFrame, in that order from the bottom
// up. A parser decodes its bytes and finds its table, so `decode` and `grid` lie beneath `formats`.
const INPUT_LAYERS = [
  "remote",
  "local",
  "frame",
  "totals",
  "profile",
  "open",
  "formats",
  "grid",
  "unpack",
  "listing",
  "files",
  ["decode", "cells"],
];
const ML_WITHOUT_SPARK = ["search", "scores", "numeric", "notices"];

function importsPointDown(parent, layers, moreRules) {
  return layers.flatMap((place, depth) =>
    [place].flat().map((layer) => {
      const barred = layers
        .slice(0, depth + 1)
        .flat()
        .filter((other) => other !== layer);
      const message = `Imports point down only, and ${parent}/${layer} does not lie above this.`;
      const patterns = [
        ...barred.map((other) => ({ regex: `^(\\.\\./)+${other}/`, message })),
        ...moreRules(layer),
      ];
      return {
        files: [`${parent}/${layer}/**/*.ts`],
        rules: { "no-restricted-imports": ["error", { patterns }] },
      };
    }),
  );
}

const layerRules = importsPointDown("src", LAYERS, (layer) => [
  { regex: "^sparkwright$", message: "Import the module itself, not the package's entry." },
  ...(LAYERS.indexOf(layer) < LAYERS.indexOf("mllib")
    ? [{ regex: "/mllib/", message: "The package's root loads nothing of sparkwright/mllib." }]
    : []),
]);
// A later entry for the same files replaces the rule, so that of the outer layer is repeated.
const patternsOf = (layer) =>
  layerRules[LAYERS.indexOf(layer)].rules["no-restricted-imports"][1].patterns;
const NO_INTERNALS = {
  regex: "^(?!node:|\\.)(@[^/]+/)?[^@/]+/",
  message: "Use a library by its public entry, as its inner files may change in any release.",
};
const inputPatterns = [...patternsOf("input"), NO_INTERNALS];
const inputRules = [
  {
    // The files at the top are the vocabulary of all stages, but for the one that runs them.
    files: ["src/input/*.ts"],
    ignores: ["src/input/read-input.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            ...inputPatterns,
            { regex: "^\\./(?!cells/)[^/]+/", message: "Every stage imports this file." },
          ],
        },
      ],
    },
  },
  ...importsPointDown("src/input", INPUT_LAYERS, () => inputPatterns),
];
const mlRules = importsPointDown("src/ml", ML_LAYERS, (layer) => [
  ...patternsOf("ml"),
  ...(ML_WITHOUT_SPARK.includes(layer)
    ? [{ regex: "/(dataframe|connect|server)/", message: `src/ml/${layer} needs no Spark.` }]
    : []),
]);

const NO_IMPORT_META = {
  selector: "MetaProperty[meta.name='import']",
  message: "Users bundle this code away from its folder. Use import(), or packageFiles().",
};
const NO_FLAGS = {
  selector: "Literal[value=/--([a-z]|$)/], TemplateElement[value.raw=/--([a-z]|$)/]",
  message: "src/ml names no flag. Give a notice its values, and let the jobs spell the option.",
};

export default defineConfig(
  globalIgnores(["api", "dist", "src/connect/generated", "**/.cache"]),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/cli/**", "src/common/package-files.ts"],
    rules: {
      "no-restricted-syntax": ["error", NO_IMPORT_META],
    },
  },
  {
    files: ["src/ml/**/*.ts"],
    rules: { "no-restricted-syntax": ["error", NO_IMPORT_META, NO_FLAGS] },
  },
  layerRules,
  inputRules,
  mlRules,
);
