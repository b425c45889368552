import { InputError } from "../../common/input-error.js";
import { checkReplaces, HEAD_BYTES } from "../../common/publish/file-place.js";
import type { FilePlace, FileRules } from "../../common/publish/file-place.js";
import { byteSize, quoteWhole } from "../../common/wording.js";
import type { ClusterFiles } from "./cluster-files.js";
import { asideOf, clusterStore, moveLocked } from "./cluster-store.js";

/** A file travels as one value of one row, which Spark keeps on its driver only under 64 MiB. */
const MOST_BYTES = 60 * 2 ** 20;

/** One file on the cluster, replaced by two renames. `path` is as `ClusterFiles.resolve` gives it. */
export function clusterFilePlace(files: ClusterFiles, path: string, rules: FileRules): FilePlace {
  const label = quoteWhole(rules.name);
  return {
    label,
    location: path,
    store: clusterStore(files),
    aside: asideOf(path, label),
    async check() {
      if (!(await files.exists(path))) return;
      const isFile = (await files.list(path, { depth: 1 })).at(0)?.name === "";
      const head = isFile ? (await files.read([path], HEAD_BYTES))[0].toString() : undefined;
      checkReplaces(rules, head);
    },
    // A file's mode does not suit the draft's folder, so the draft gets it in the swap.
    guard: () => Promise.resolve(),
    async write(draft, text) {
      const bytes = Buffer.byteLength(text);
      if (bytes > MOST_BYTES) {
        const sizes = `it has ${byteSize(bytes)}, and the limit is ${byteSize(MOST_BYTES)}`;
        throw new InputError(
          `Cannot write the ${rules.kind.noun} to ${label}: ${sizes}. Save it on this machine`,
        );
      }
      await files.write(draft, text);
    },
    async swap(run) {
      const isReplacing = await files.exists(path);
      if (isReplacing) await files.copyAccess(path, [run.next]);
      const leaving = isReplacing ? [[path, run.earlier] as const] : [];
      await moveLocked(files, run, [...leaving, [run.next, path]]);
    },
    async repair(run) {
      const steps = (await files.list(run.folder)).map(({ name }) => `${run.folder}/${name}`);
      const wasCutShort = steps.includes(run.earlier) && steps.includes(run.next);
      if (wasCutShort && !(await files.exists(path))) {
        await moveLocked(files, run, [[run.earlier, path]]);
      }
    },
  };
}
