import { Draft } from "../../common/publish/draft.js";
import { ClusterFiles, NoFileAccessError } from "../../dataframe/io/cluster-files.js";
import { withoutAuthority } from "../../input/paths.js";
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
  input: string,
  { out, assignments, overwrite }: OutputSettings,
  names: readonly ResultFile[],
): Promise<Destinations> {
  const folder =
    out === undefined ? undefined : await OutputFolder.check(out, names, overwrite, input);
  const remotePath = assignments === undefined ? undefined : new RemotePath(assignments, overwrite);
  for (const output of [folder, remotePath]) {
    run.atEnd(async () => (await output?.draft)?.discard());
  }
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
  await folder?.protect(() => Promise.resolve([...files, ...otherFiles]));
  if (folder && !input && !remotePath) {
    run.warn("The cluster reads this input, so its rows are written only to --assignments PATH");
  }
}

/** The checks that need a server: of the cluster's path, and of the files that the cluster reads. */
export async function checkOnSpark(
  run: JobRun,
  { folder, remotePath }: Destinations,
  input: string,
  loaded: LoadedInput,
): Promise<void> {
  const { data, local } = loaded;
  await remotePath?.check(data.sparkSession, async () => ({
    local: local?.files.length === 0 ? ["/dev/stdin"] : (local?.files ?? []),
    onCluster: local ? [] : await pathsOnCluster(run, input, loaded),
  }));
  if (local) return;
  // The cluster's disk may be this machine's.
  await folder?.protect(async () => {
    const paths = await pathsOnCluster(run, input, loaded);
    return paths.filter((path) => path.startsWith("file:")).map(withoutAuthority);
  });
}

async function pathsOnCluster(
  { signal }: JobRun,
  input: string,
  { data, format, uris }: LoadedInput,
): Promise<string[]> {
  const paths = (uris ?? (await data.inputFiles({ signal }))).map(decodeURIComponent);
  if (format !== "table") return paths;
  const files = new ClusterFiles(data.sparkSession, { signal });
  const locations = await files.locationsOf(input).catch((error: unknown) => {
    if (error instanceof NoFileAccessError) return [];
    throw error;
  });
  return [...paths, ...locations];
}

/** Adds the summary to the folder, and publishes all that the job wrote. Gives its paths. */
export async function publish(
  run: JobRun,
  { folder, remotePath }: Destinations,
  summary: object,
): Promise<string[]> {
  await folder?.write("summary.json", `${JSON.stringify(summary, undefined, 2)}\n`);
  run.signal?.throwIfAborted();
  // The cluster's swap is the likelier to fail, and then nothing has changed.
  const drafts = [await remotePath?.draft, await folder?.draft];
  await Draft.publish(drafts.filter((draft) => draft !== undefined));
  return [...(folder?.paths ?? []), ...(remotePath ? [remotePath.name] : [])];
}
