import { defineConfig } from "vitest/config";

// Starting Spark takes longer than the default limits. One file at a time starts one server at a time.
export default defineConfig({
  test: { testTimeout: 120_000, hookTimeout: 120_000, fileParallelism: false },
});
