import { createReadStream } from "node:fs";
import { realpath, rename, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { text as readAll } from "node:stream/consumers";
import { InputError } from "../input-error.js";
import { quoteWhole } from "../wording.js";
import { Draft } from "./draft.js";
import { copyAccess, keepPrivate, localStore, statOf, unlessMissing } from "./local-store.js";
import { ASIDE_PREFIX, type Place } from "./place.js";

/** A kind of result that is one file, and carries its mark in its first bytes. */
export interface FileKind {
  readonly noun: string;
  readonly mark: RegExp;
}

const HEAD_BYTES = 256;

/** Writes a file that appears whole or not at all, and replaces only one of its own kind. */
export async function publishFile(kind: FileKind, path: string, text: string): Promise<void> {
  let draft: Draft | undefined;
  try {
    // A link stays, and the file behind it is replaced.
    const target =
      (await unlessMissing(realpath(path))) ?? join(await realpath(dirname(path)), basename(path));
    const place = filePlace(kind, target, quoteWhole(path));
    await place.check();
    draft = await Draft.open(place);
    await writeFile(draft.path, text, { flush: true });
    await Draft.publish([draft]);
  } catch (cause) {
    await draft?.discard();
    if (cause instanceof InputError) throw cause;
    const { code = "unknown" } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot write the ${kind.noun} to ${path} (${code})`, { cause });
  }
}

/** Only a regular file is looked into, since a pipe can be read just once. */
export async function isOfKind({ mark }: FileKind, path: string): Promise<boolean> {
  if (!(await statOf(path))?.isFile()) return false;
  return mark.test(await readAll(createReadStream(path, { end: HEAD_BYTES })));
}

function filePlace(kind: FileKind, target: string, label: string): Place {
  return {
    label,
    store: localStore,
    aside: join(dirname(target), `${ASIDE_PREFIX}-${basename(target)}`),
    async check() {
      const found = await statOf(target);
      // An empty file, as `mktemp` makes it, has nothing to lose.
      if (!found || (found.isFile() && found.size === 0) || (await isOfKind(kind, target))) return;
      throw new InputError(
        `Cannot write the ${kind.noun} to ${label}, which exists and is no ${kind.noun}. Give another path`,
      );
    },
    guard: keepPrivate,
    async swap(run) {
      await copyAccess(target, run.next);
      await rename(run.next, target);
    },
    // One rename cannot be cut short.
    repair: () => Promise.resolve(),
  };
}
