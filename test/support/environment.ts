import { afterEach, beforeEach } from "@jest/globals";

/** Lets each test of the enclosing file or `describe` change `process.env` as it likes. */
export function restoreEnvironmentAfterEach(): void {
  let saved: NodeJS.ProcessEnv;
  beforeEach(() => {
    saved = { ...process.env };
  });
  afterEach(() => {
    process.env = saved;
  });
}
