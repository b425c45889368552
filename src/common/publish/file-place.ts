import { InputError } from "../input-error.js";
import { quoteWhole } from "../wording.js";
import { Draft } from "./draft.js";
import { existsError } from "./mark.js";
import type { Place } from "./place.js";

/** A kind of result that is one file, and carries its mark in its first bytes. */
export interface FileKind {
  readonly noun: string;
  readonly mark: RegExp;
  /** Whether these first bytes are from a later release, whose work this one cannot judge. */
  readonly isNewer?: (head: string) => boolean;
}

export const HEAD_BYTES = 256;

export interface FileRules {
  readonly kind: FileKind;
  /** As the user gave it. */
  readonly name: string;
  readonly overwrite: boolean;
}

/** The place of a result that is one file. */
export interface FilePlace extends Place {
  /** Its absolute path, with a scheme. */
  readonly location: string;
  write(draft: string, text: string): Promise<void>;
}

/** Throws unless what exists may go. `head` is a file's first bytes, and undefined for all else. */
export function checkReplaces({ kind, name, overwrite }: FileRules, head?: string): void {
  // An empty file, as `mktemp` makes it, has nothing to lose.
  if (head === "") return;
  const label = quoteWhole(name);
  if (head === undefined || !kind.mark.test(head)) {
    throw new InputError(
      `Cannot write the ${kind.noun} to ${label}, which exists and is no ${kind.noun}. Give another path`,
    );
  }
  if (kind.isNewer?.(head)) {
    throw new InputError(
      `Cannot replace ${label}, which a newer release of Sparkwright saved. Upgrade, or give another path`,
    );
  }
  if (!overwrite) throw existsError(label);
}

/** A draft that holds the text. If that fails, nothing is left behind. */
export async function draftOf(place: FilePlace, text: string): Promise<Draft> {
  const draft = await Draft.open(place);
  await place.write(draft.path, text).catch(async (error: unknown) => {
    await draft.discard();
    throw error;
  });
  return draft;
}

/** Writes a file that appears whole or not at all, and replaces only one of its own kind. */
export async function publishText(place: FilePlace, text: string): Promise<void> {
  await place.check();
  await Draft.publish([await draftOf(place, text)]);
}
