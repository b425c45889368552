import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { cacheFolder } from "../../src/server/folders.js";
import { run } from "../../src/server/run.js";

const COPY_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies";

/** The folder with a POM's dependencies, which Maven fetches once. */
export async function fetchJars(name: string, pom: URL): Promise<string> {
  const hash = createHash("sha256").update(await readFile(pom));
  const folder = join(cacheFolder(), `test-${name}-${hash.digest("hex").slice(0, 12)}`);
  if (existsSync(folder)) return folder;

  const staging = await mkdtemp(`${folder}.partial-`);
  const args = ["-B", "-q", "-f", fileURLToPath(pom), COPY_GOAL, `-DoutputDirectory=${staging}`];
  const maven = await run("mvn", args, { timeout: 480_000 });
  if (!maven.succeeded) {
    throw new Error(`Fetching ${name} needs Maven (mvn), which failed:\n${maven.stdout}`);
  }
  await rename(staging, folder);
  return folder;
}
