/**
 * Builds kernel/sparkwright-kernel.jar, which records a hash of its sources. Its package is named by
 * that hash too, so a server that has one build on its class path never runs it for another.
 *
 *   npm run kernel        rebuild
 *   npm run kernel:check  fail if the sources do not compile cleanly, or the committed jar is stale
 */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { delimiter, dirname, join, sep } from "node:path";
import { parseArgs } from "node:util";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { installSpark } from "../src/server/install.js";
import { findJava } from "../src/server/java.js";
import { runWithScratch } from "./scratch.js";

const SOURCES = "kernel/src/main/java";
const JAR = "kernel/sparkwright-kernel.jar";
const MANIFEST = "META-INF/MANIFEST.MF";
const FIXED_TIME = new Date(2000, 0, 1);

/** By path with forward slashes, in sorted order. */
function readTree(root: string, ending: string): Record<string, Uint8Array> {
  const names = fs.readdirSync(root, { recursive: true, encoding: "utf8" });
  return Object.fromEntries(
    names
      .filter((name) => name.endsWith(ending))
      .sort()
      .map((name) => [name.replaceAll(sep, "/"), fs.readFileSync(join(root, name))]),
  );
}

function hashOf(sources: Record<string, Uint8Array>): string {
  const hash = createHash("sha256");
  for (const [name, bytes] of Object.entries(sources)) hash.update(name).update(bytes);
  return hash.digest("hex").slice(0, 32);
}

/** Copies the sources into a package that is named by their hash, and returns the new paths. */
function relocate(sources: Record<string, Uint8Array>, hash: string, folder: string): string[] {
  const own = `sparkwright.kernel_${hash.slice(0, 12)}`;
  return Object.entries(sources).map(([name, bytes]) => {
    const path = join(folder, name.replace("sparkwright/kernel", own.replace(".", "/")));
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.writeFileSync(path, strFromU8(bytes).replaceAll("sparkwright.kernel", own));
    return path;
  });
}

function classpath(sparkHome: string): string {
  const jars = join(sparkHome, "jars");
  const needed = fs
    .readdirSync(jars)
    .filter((name) =>
      /^(spark-|scala-(library|reflect)|arrow-|json4s-|jackson-(core-2|annotations)|kryo|slf4j-api|hadoop-client-api)/.test(
        name,
      ),
    );
  return needed.map((name) => join(jars, name)).join(delimiter);
}

async function compile(paths: string[], output: string): Promise<void> {
  const [spark, java] = await Promise.all([installSpark(), findJava()]);
  const { error, status, stderr } = spawnSync(
    join(java.home, "bin", "javac"),
    [
      ...["--release", "17", "--add-modules", "jdk.incubator.vector", "-encoding", "UTF-8"],
      // Spark's classes bear annotations from libraries that it does not ship.
      "-Xlint:all,-classfile",
      ...["-proc:none", "-classpath", classpath(spark.home), "-d", output],
      ...paths,
    ],
    { encoding: "utf8" },
  );
  if (error) throw new Error(`Building the kernel needs a JDK: ${error.message}`);
  // Java 17 cannot silence its notice about the Vector API, which rules out -Werror.
  const warned = /warning: (?!.*incubating module)/.test(stderr);
  if (status !== 0 || warned) throw new Error(stderr);
}

async function main(scratch: string): Promise<void> {
  const { values: flags } = parseArgs({ options: { check: { type: "boolean" } } });
  const sources = readTree(SOURCES, ".java");
  const hash = hashOf(sources);
  const manifest = `Manifest-Version: 1.0\r\nSource-Hash: ${hash}\r\n\r\n`;
  await compile(relocate(sources, hash, scratch), scratch);
  if (!flags.check) {
    const entries = { [MANIFEST]: strToU8(manifest), ...readTree(scratch, ".class") };
    fs.writeFileSync(JAR, zipSync(entries, { mtime: FIXED_TIME }));
  } else if (strFromU8(unzipSync(fs.readFileSync(JAR))[MANIFEST]) !== manifest) {
    throw new Error(`${JAR} is stale. Run: npm run kernel`);
  }
}

await runWithScratch(main);
