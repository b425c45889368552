/**
 * Generates src/connect/generated from the .proto files of the pinned Spark release.
 *
 *   npm run proto             regenerate
 *   npm run proto:check       fail if the committed code is stale
 *   npm run proto -- --repin  accept the files of a new release, after editing its version in the pin
 */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { unzipSync } from "fflate";
import { installSpark } from "../src/server/install.js";
import { runWithScratch } from "./scratch.js";

const PIN = "proto/pin.json";
const GENERATED = "src/connect/generated";

interface Pin {
  sparkVersion: string;
  /** The files to generate code for, by their path in the jar. */
  sha256: Record<string, string>;
}

async function findJar(sparkVersion: string): Promise<string> {
  const { home, version } = await installSpark();
  if (version !== sparkVersion) {
    throw new Error(`${PIN} names Spark ${sparkVersion}, but the local server is ${version}`);
  }
  return join(home, "jars", `spark-connect_2.13-${version}.jar`);
}

/** Writes the pinned files into proto/ and returns their checksums. */
function unpack(jar: string, pin: Pin): Record<string, string> {
  const files = unzipSync(fs.readFileSync(jar), { filter: ({ name }) => name in pin.sha256 });
  const checksums: Record<string, string> = {};
  for (const name of Object.keys(pin.sha256)) {
    if (!(name in files)) throw new Error(`${jar} has no ${name}`);
    fs.mkdirSync(dirname(join("proto", name)), { recursive: true });
    fs.writeFileSync(join("proto", name), files[name]);
    checksums[name] = createHash("sha256").update(files[name]).digest("hex");
  }
  return checksums;
}

function buf(...args: string[]): void {
  const cli = createRequire(import.meta.url).resolve("@bufbuild/buf/bin/buf");
  execFileSync(process.execPath, [cli, ...args], { stdio: "inherit" });
}

function generate(outputRoot: string, scratch: string): void {
  // Going through an image without source info leaves the upstream comments out.
  const image = join(scratch, "image.binpb");
  buf("build", "proto", "--exclude-source-info", "--output", image);
  buf("generate", image, "--output", outputRoot);
}

function readTree(root: string): Record<string, string> {
  const names = fs.readdirSync(root, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    names
      .filter((name) => name.endsWith(".ts"))
      .map((name) => [name, fs.readFileSync(join(root, name), "utf8")]),
  );
}

function differingKeys(left: Record<string, string>, right: Record<string, string>): string[] {
  return Object.keys({ ...left, ...right }).filter((key) => left[key] !== right[key]);
}

async function main(scratch: string): Promise<void> {
  const { values: flags } = parseArgs({
    options: { check: { type: "boolean" }, repin: { type: "boolean" } },
  });
  const pin = JSON.parse(fs.readFileSync(PIN, "utf8")) as Pin;
  const sha256 = unpack(await findJar(pin.sparkVersion), pin);
  const changed = differingKeys(sha256, pin.sha256);
  if (flags.repin) {
    fs.writeFileSync(PIN, `${JSON.stringify({ ...pin, sha256 }, null, 2)}\n`);
  } else if (changed.length > 0) {
    throw new Error(`These files do not match ${PIN}: ${changed.join(", ")}`);
  }

  generate(flags.check ? scratch : ".", scratch);
  if (!flags.check) return;
  const stale = differingKeys(readTree(join(scratch, GENERATED)), readTree(GENERATED));
  if (stale.length > 0) {
    throw new Error(`${GENERATED} is stale (${stale.join(", ")}). Run: npm run proto`);
  }
}

await runWithScratch(main);
