// Files are moved, copied and appended to after they were labelled, so they are known by their bytes.
import { posix } from "node:path";
import { isUnchanged } from "./arrivals.js";
import { markOf, startsAs } from "./file-head.js";
import type { LabelledFile, Ledger } from "./ledger.js";
import type { Listed, WatchedFolder } from "./watched-folder.js";

/** What a file that has settled is, beside those that the checkpoint knows. */
export interface Recognition {
  readonly content: Omit<LabelledFile, "part">;
  /** `same`: its rows are written. `changed`: they replace those of `earlier`. */
  readonly match?: { readonly kind: "same" | "changed"; readonly earlier: LabelledFile };
}

/** `present` has all the folder's files, by name. */
export async function recognise(
  folder: WatchedFolder,
  ledger: Ledger,
  file: Listed,
  present: ReadonlyMap<string, Listed>,
): Promise<Recognition> {
  const head = await folder.readHead(file);
  const content = { ...file, head: markOf(head), digest: await folder.digest(file, file.size) };
  const isGone = (other: LabelledFile): boolean => !isUnchanged(other, present.get(other.name));
  const known = [...new Set([...ledger.parts.values(), ...ledger.files.values()])].filter(
    (other) => partitionOf(other) === partitionOf(file) && startsAs(head, other.head),
  );

  // Two files side by side are two deliveries, however alike. One in another folder is a copy.
  const isElsewhere = ({ name }: Listed): boolean =>
    posix.dirname(name) !== posix.dirname(file.name);
  const twins = known.filter((other) =>
    other.digest === undefined
      ? other.size === file.size && (other.name !== file.name || isUnchanged(file, other))
      : other.digest === content.digest,
  );
  const same = twins.find((other) => isGone(other) || isElsewhere(other));
  const own = ledger.files.get(file.name);
  const latest = own && ledger.parts.get(own.part);
  // A file that went back to an earlier state has still changed.
  if (same && (same.part !== own?.part || same.digest === latest?.digest)) {
    return { content, match: { kind: "same", earlier: same } };
  }

  if (own && own.digest === latest?.digest && startsAs(head, own.head)) {
    return { content, match: { kind: "changed", earlier: own } };
  }
  for (const other of known) {
    const mayHaveGrown = ledger.parts.get(other.part) === other && other.size < file.size;
    if (!mayHaveGrown || !(isGone(other) || other.part === own?.part)) continue;
    if (other.digest === undefined || other.digest === (await folder.digest(file, other.size))) {
      return { content, match: { kind: "changed", earlier: other } };
    }
  }
  return { content };
}

/** Folders such as `day=7` give their files a column, so the same bytes make other rows there. */
function partitionOf({ name }: Listed): string {
  return posix
    .dirname(name)
    .split("/")
    .filter((folder) => folder.includes("="))
    .join("/");
}
