import { constants, createReadStream } from "node:fs";
import { access, realpath, rename, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { InputError } from "../input-error.js";
import { quoteWhole } from "../wording.js";
import { checkReplaces, HEAD_BYTES, publishText } from "./file-place.js";
import type { FileKind, FilePlace, FileRules } from "./file-place.js";
import { copyAccess, keepPrivate, localStore, statOf, unlessMissing } from "./local-store.js";
import { ASIDE_PREFIX } from "./place.js";

/** Writes a file on this machine, whole or not at all, and replaces only one of its own kind. */
export async function publishFile(kind: FileKind, path: string, text: string): Promise<void> {
  const rules = { kind, name: path, overwrite: true };
  await publishText(await localFilePlace(rules), text).catch(cannotWrite(rules));
}

export async function isOfKind({ mark }: FileKind, path: string): Promise<boolean> {
  return mark.test((await headOf(path)) ?? "");
}

/** Only a regular file is looked into, since a pipe can be read just once. */
async function headOf(path: string): Promise<string | undefined> {
  if (!(await statOf(path))?.isFile()) return undefined;
  return readAll(createReadStream(path, { end: HEAD_BYTES }));
}

/** Fails if the file's folder is missing, or takes no new files. */
export async function localFilePlace(rules: FileRules): Promise<FilePlace> {
  const target = await writableTarget(rules.name).catch(cannotWrite(rules));
  return {
    label: quoteWhole(rules.name),
    location: `file:${target}`,
    store: localStore,
    aside: join(dirname(target), `${ASIDE_PREFIX}-${basename(target)}`),
    async check() {
      if (await statOf(target)) checkReplaces(rules, await headOf(target));
    },
    guard: keepPrivate,
    write: (draft, text) => writeFile(draft, text, { flush: true }),
    async swap(run) {
      await copyAccess(target, run.next);
      await rename(run.next, target);
    },
    // One rename cannot be cut short.
    repair: () => Promise.resolve(),
  };
}

/** A link stays, and the file behind it is replaced. */
async function writableTarget(path: string): Promise<string> {
  const target =
    (await unlessMissing(realpath(path))) ?? join(await realpath(dirname(path)), basename(path));
  await access(dirname(target), constants.W_OK);
  return target;
}

function cannotWrite({ kind, name }: FileRules): (cause: unknown) => never {
  return (cause) => {
    if (cause instanceof InputError) throw cause;
    const { code = "unknown" } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot write the ${kind.noun} to ${name} (${code})`, { cause });
  };
}
