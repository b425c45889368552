import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import tseslint from "typescript-eslint";

// A layer may import only from those after it.
const LAYERS = [
  "cli",
  "jobs",
  "report",
  "input",
  "ml",
  "server",
  "dataframe",
  "connect",
  "common",
  "display",
];

const layerRules = LAYERS.map((layer, depth) => ({
  files: [`src/${layer}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          ...LAYERS.slice(0, depth).map((above) => ({
            regex: `^(\\.\\./)+${above}/`,
            message: `src/${layer} lies below src/${above}, and imports point down only.`,
          })),
          { regex: "^sparkwright$", message: "Import the module itself, not the package's entry." },
        ],
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(["dist", "src/connect/generated", "**/.cache"]),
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
  layerRules,
);
