/*
 * Most of a new server's first job goes to loading thousands of classes from jars. Java can map them
 * from an archive instead ("class data sharing"). This file keeps those archives in the cache.
 */
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdir, opendir, readdir, readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { delimiter, dirname, join } from "node:path";
import { cacheFolder } from "./folders.js";
import type { Java } from "./java.js";
import type { SparkHome } from "./spark-home.js";

const ARCHIVE_FILE = "classes.jsa";
const LIST_FILE = "classes.txt";
const BUILD_FOLDER = "build";
const KEPT_ARCHIVES = 3;
/** An archive is built again when a server needed this many more classes, as a share of it. */
const WORTHWHILE_GROWTH = 0.05;
/** A build that failed or was killed leaves its folder, which holds off the next for this long. */
const RETRY_AFTER_MS = 60 * 60 * 1000;

/**
 * Runs in the build folder. The archive gets its name in one rename, so no server sees half of one.
 * Linux weighs a detached process by its "autogroup", whatever its own niceness is.
 */
const BUILD = `
java=$1 classPath=$2 partial=$$.partial
[ -w /proc/self/autogroup ] && echo 10 >/proc/self/autogroup
ulimit -t 900
nice -n 10 "$java" -Xshare:dump -Xmx1g -XX:+UseSerialGC -cp "$classPath" \\
  -XX:SharedClassListFile=${LIST_FILE} -XX:SharedArchiveFile="$partial" >build.log 2>&1 &&
  mv -f "$partial" ../${ARCHIVE_FILE} && mv -f ${LIST_FILE} .. && cd .. && exec rm -rf ${BUILD_FOLDER}
rm -f "$partial"
`;

/** The place of the archive for one Java and one Spark. It may have yet to be built. */
export interface ClassArchive {
  readonly folder: string;
  readonly javaProgram: string;
  /** Java uses the archive only if the server's class path begins with this. */
  readonly classPath: string;
}

/** Any change to Java or to a jar leads to another folder, since Java would refuse the archive. */
export async function locateArchive(spark: SparkHome, java: Java): Promise<ClassArchive> {
  const jarFolder = join(spark.home, "jars");
  const jars: string[] = [];
  // Unlike `readdir`, this keeps the order in which Java expands the wildcard.
  for await (const { name } of await opendir(jarFolder)) {
    if (name.endsWith(".jar")) jars.push(join(jarFolder, name));
  }
  const stamps = await Promise.all([join(java.home, "lib", "modules"), ...jars].map(fileStamp));
  const key = createHash("sha256").update(stamps.join("\n")).digest("hex").slice(0, 16);
  // Spark's launcher puts this jar first too.
  const logging = jars.filter((jar) => jar.startsWith(join(jarFolder, "slf4j-api-")));
  return {
    folder: join(cacheFolder(), "class-archives", key),
    javaProgram: join(java.home, "bin", "java"),
    classPath: [...logging, join(jarFolder, "*")].join(delimiter),
  };
}

async function fileStamp(file: string): Promise<string> {
  const { size, mtimeMs } = await stat(file);
  return `${file} ${size} ${mtimeMs}`;
}

/** Gives the archive's file if it has been built, and marks it as recently used. */
export async function useArchive({ folder }: ClassArchive): Promise<string | undefined> {
  const file = join(folder, ARCHIVE_FILE);
  if ((await modifiedAt(file)) === undefined) return undefined;
  // A read-only cache still serves what it has.
  await utimes(folder, new Date(), new Date()).catch(() => undefined);
  return file;
}

/**
 * Starts a build in the background, if the archive lacks many of the classes that a server recorded.
 * It keeps those that it had, so that jobs of different kinds do not undo each other's work.
 */
export async function growArchive(archive: ClassArchive, recording: string): Promise<void> {
  const known = await archivedEntries(archive);
  const wanted = new Set([...known, ...listEntries(recording)]);
  if (wanted.size <= known.length * (1 + WORTHWHILE_GROWTH)) return;

  const buildFolder = join(archive.folder, BUILD_FOLDER);
  if (!(await claimBuild(buildFolder))) return;
  await removeLeastUsed(dirname(archive.folder));
  await writeFile(join(buildFolder, LIST_FILE), `${[...wanted].join("\n")}\n`);
  spawn("/bin/sh", ["-c", BUILD, "sparkwright-archive", archive.javaProgram, archive.classPath], {
    cwd: buildFolder,
    // The user's Java options, such as a debugger's port, are not meant for this process.
    env: { PATH: process.env.PATH, LANG: process.env.LANG, LC_ALL: process.env.LC_ALL },
    detached: true,
    stdio: "ignore",
  })
    .on("error", () => undefined)
    .unref();
}

async function archivedEntries({ folder }: ClassArchive): Promise<string[]> {
  if ((await modifiedAt(join(folder, ARCHIVE_FILE))) === undefined) return [];
  return listEntries(await readFile(join(folder, LIST_FILE), "utf8").catch(() => ""));
}

/** The lines of a class list, without what holds for one run alone. */
function listEntries(list: string): string[] {
  // A server is killed, so its last line may be cut short.
  const lines = list.split("\n").slice(0, -1);
  // A class with a source came from a session's own jar, which is gone, as is the kernel's.
  const lasting = lines.filter((line) => !/^#| source: |sparkwright\/kernel/.test(line));
  return lasting.map((line) => line.replace(/ id: \d+$/, ""));
}

/** Making a folder is atomic, so of several processes only one builds. */
async function claimBuild(buildFolder: string): Promise<boolean> {
  const claimedAt = await modifiedAt(buildFolder);
  if (claimedAt !== undefined && Date.now() - claimedAt > RETRY_AFTER_MS) {
    await rm(buildFolder, { recursive: true, force: true });
  }
  await mkdir(dirname(buildFolder), { recursive: true, mode: 0o700 });
  return mkdir(buildFolder).then(
    () => true,
    () => false,
  );
}

/** A server that has mapped an archive keeps it when the file is removed. */
async function removeLeastUsed(root: string): Promise<void> {
  const folders = (await readdir(root)).map((name) => join(root, name));
  const dated = await Promise.all(
    folders.map(async (folder) => ({ folder, usedAt: (await modifiedAt(folder)) ?? 0 })),
  );
  for (const { folder } of dated.sort((a, b) => b.usedAt - a.usedAt).slice(KEPT_ARCHIVES)) {
    await rm(folder, { recursive: true, force: true });
  }
}

async function modifiedAt(path: string): Promise<number | undefined> {
  return (await stat(path).catch(() => undefined))?.mtimeMs;
}
