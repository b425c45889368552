import { pathInUri } from "../../input/paths.js";
import type { LoadedInput, LocalInput } from "../../input/types.js";
import type { JobRun } from "../job-run.js";
import type { OutputSettings } from "../options.js";
import { OutputFolder, type ResultFile } from "./folder.js";
import { RemotePath, type RemoteOutput } from "./remote-path.js";

/** Where a job's results go, besides to its caller. */
export interface Destinations {
  readonly folder?: OutputFolder;
  readonly remotePath?: RemoteOutput;
}

/** Fails at once if the folder cannot take these files. The cluster's path needs a server. */
export async function openDestinations(
  run: JobRun,
  { out, assignments, overwrite }: OutputSettings,
  names: readonly ResultFile[],
): Promise<Destinations> {
  const folder = out === undefined ? undefined : await OutputFolder.check(out, names, overwrite);
  if (folder) run.atEnd(() => folder.discard());
  const remotePath = assignments === undefined ? undefined : new RemotePath(assignments, overwrite);
  return { folder, remotePath };
}

/** Makes sure that the folder's files are none of those that the job reads. */
export async function protectInputs(
  run: JobRun,
  { folder, remotePath }: Destinations,
  input: LocalInput | undefined,
  otherFiles: readonly string[] = [],
): Promise<void> {
  // Standard input may have been redirected from a file.
  const files = input?.files.length === 0 ? ["/dev/stdin"] : (input?.files ?? []);
  await folder?.protect([...files, ...otherFiles]);
  if (folder && !input && !remotePath) {
    run.warn("The cluster reads this input, so its rows are written only to --assignments PATH");
  }
}

/** The checks that need a server: of the cluster's path, and of the files that the cluster reads. */
export async function checkOnSpark(
  { signal }: JobRun,
  { folder, remotePath }: Destinations,
  loaded: LoadedInput,
): Promise<void> {
  const { data, local, copiedFrom } = loaded;
  await remotePath?.check(data, local?.files ?? copiedFrom?.map(pathInUri) ?? [], { signal });
  if (local || !folder) return;
  // The cluster's disk may be this machine's.
  const uris = copiedFrom ?? (await data.inputFiles({ signal }));
  const onDisk = uris.filter((uri) => uri.startsWith("file:"));
  await folder.protect(onDisk.map(pathInUri));
}

/** Adds the summary to the folder and publishes it. Gives every path that the job wrote. */
export async function publish(
  run: JobRun,
  { folder, remotePath }: Destinations,
  summary: object,
): Promise<string[]> {
  await folder?.write("summary.json", `${JSON.stringify(summary, undefined, 2)}\n`);
  run.signal?.throwIfAborted();
  return [...((await folder?.publish()) ?? []), ...(remotePath ? [remotePath.name] : [])];
}
