import type { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import { Draft } from "../../common/publish/draft.js";
import { counted, quoteWhole } from "../../common/wording.js";
import { SessionExpiredError } from "../../connect/index.js";
import { pause } from "../../connect/pause.js";
import { ClusterFiles } from "../../dataframe/io/cluster-files.js";
import type { ClusterFolder } from "../../dataframe/io/cluster-folder.js";
import { MIB } from "../../input/limits.js";
import { isUri, withoutAuthority } from "../../input/paths.js";
import type { PredictJobSummary } from "../../report/summary.js";
import { namedRemote } from "../connect.js";
import { JobRun } from "../job-run.js";
import { findModel, openModel } from "../model-path.js";
import { followOptions } from "../options.js";
import { checkFolder } from "../output/holds-input.js";
import { openClusterFolder } from "../output/remote-path.js";
import { formatOf } from "../output/write-rows.js";
import { Arrivals, isUnchanged } from "./arrivals.js";
import { labelGroup, nextGroup, type FollowControls, type Following } from "./label-files.js";
import { CHECKPOINT_FOLDER, Ledger } from "./ledger.js";
import { GROWTH, PartFolders } from "./part-folders.js";
import { PART_COLUMN } from "./parts.js";
import { remoteFolder, localFolder } from "./watched-folder.js";

/** The wait between two looks at the folder. */
const POLL_MS = { local: 500, remote: 2000 };
/** However large the folder, listing it takes no more than a fifth of the time. */
const WAIT_PER_LISTING = 4;
/** An idle run asks this often whether it is still the writer, which also keeps its session. */
const WRITER_CHECK_MS = 5000;
/** Uploads stay on the server until their session ends, so after this much a new one is opened. */
const BYTES_PER_SESSION = 128 * MIB;

/** All that a run needs, but for the folder that it writes to. */
type Source = Omit<Following, "output" | "ledger">;

/** New assignments on their way to the place of earlier ones. They may take several sessions. */
interface Restart {
  readonly draftId: string;
  readonly replacesResult: boolean;
  /** Of the files so far. They are told when their rows can be read. */
  readonly summaries: PredictJobSummary[];
}

/**
 * Labels the files that arrive in a folder, until the signal is aborted. It is no streaming query,
 * since Spark's file source reads only clean files that arrive whole on the cluster's own disk.
 */
export async function follow(
  modelPath: string,
  folderPath: string,
  options: z.input<typeof followOptions>,
  controls: FollowControls,
): Promise<never> {
  const settings = parseOptions(followOptions, options);
  const { assignments, missing, settle } = settings;
  if (assignments === undefined || (settings.out ?? settings.assignmentsTable) !== undefined) {
    throw new InputError("--follow writes to --assignments PATH, and to nothing else");
  }
  const found = await findModel(modelPath, folderPath);
  const { signal, onProgress, onNotice } = controls;
  const saved = await JobRun.of({ signal, onProgress, onNotice }, settings, (run) =>
    openModel(run, found.model),
  );
  const model = missing ? saved.withMissing(missing) : saved;
  const local = isUri(found.input) ? undefined : await localFolder(found.input);
  const arrivals = new Arrivals(1000 * settle, settings.format !== undefined, controls.onWarning);

  const rules = { name: assignments, overwrite: settings.overwrite === true, growth: GROWTH };
  let restart: Restart | undefined;

  for (let isFirst = true; ; isFirst = false) {
    await JobRun.of({ signal, onProgress, onNotice }, settings, async (run) => {
      const spark = await run.spark();
      const place = await openClusterFolder(spark, rules);
      const folder =
        local ?? (await remoteFolder(new ClusterFiles(spark, { signal }), found.input));
      const source = { spark, model, folder, arrivals, settings, controls };
      try {
        if (isFirst) restart = await restartIfNeeded(source, place);
        if (restart && !(await finishRestart(source, place, restart))) return;
        restart = undefined;
        const following = await run.step("resume", "Reading the checkpoint", () =>
          resume(source, place.path, place.label),
        );
        if (isFirst) onNotice?.(greeting(following, place));
        await watch(following, place);
      } catch (error) {
        if (error instanceof SessionExpiredError) {
          onNotice?.("The Spark session is gone, so a new one is opened");
          return;
        }
        if (restart) await new Draft(place, restart.draftId).discard();
        throw error;
      }
    });
  }
}

/** Opens a draft of new assignments, unless there are some to go on with. */
async function restartIfNeeded(source: Source, place: ClusterFolder): Promise<Restart | undefined> {
  const { spark, folder, model, settings, controls } = source;
  const listed = await folder.list();
  const earlier = new Ledger(spark, place, model.fingerprint, { signal: controls.signal });
  const wasFollowed = await earlier.exists();
  if (wasFollowed && !settings.overwrite) return undefined;

  const paths = listed
    .filter(({ name }) => !isOutput(source, place, name))
    .map(({ name }) => folder.pathOf(name));
  const inputs = folder.isLocal ? { local: paths, onCluster: [] } : { local: [], onCluster: paths };
  await checkFolder(new ClusterFiles(spark), place, () => Promise.resolve(inputs));
  // A run that still writes to the earlier assignments must stop before they are replaced.
  if (wasFollowed) await earlier.takeOver();
  const replacesResult = (await place.contents()).length > 0;
  return { draftId: (await Draft.open(place)).id, replacesResult, summaries: [] };
}

/**
 * Publishes the draft, but over an earlier result only once it has the files that are waiting.
 * False if the session must make way for a new one first.
 */
async function finishRestart(
  source: Source,
  place: ClusterFolder,
  { draftId, replacesResult, summaries }: Restart,
): Promise<boolean> {
  const draft = new Draft(place, draftId);
  const onFile = (summary: PredictJobSummary): void => void summaries.push(summary);
  const controls = { ...source.controls, onFile };
  const following = await resume({ ...source, controls }, draft.path, place.label);
  const isCaughtUp = (): boolean => following.ledger.parts.size > 0;
  if (replacesResult && !(await watch(following, place, isCaughtUp))) return false;
  await Draft.publish([draft]);
  for (const summary of summaries) source.controls.onFile(summary);
  return true;
}

/** Reads or starts the checkpoint in a folder of assignments, and becomes its one writer. */
async function resume(source: Source, path: string, label: string): Promise<Following> {
  const { spark, model, settings, controls } = source;
  const ledger = new Ledger(spark, { path, label }, model.fingerprint, { signal: controls.signal });
  await ledger.resume();
  await ledger.takeOver();
  // The first entry names the model.
  if (!(await ledger.exists())) await ledger.append({});
  const format = formatOf(settings.assignments ?? "");
  const output = new PartFolders(new ClusterFiles(spark), path, format, ledger);
  await output.recover();
  return { ...source, output, ledger };
}

/** The assignments may lie inside the folder. */
function isOutput({ folder }: Source, place: ClusterFolder, name: string): boolean {
  const below = `${withoutAuthority(place.path)}/`;
  return [`${PART_COLUMN}=`, `${CHECKPOINT_FOLDER}/`].some(
    (start) =>
      below.startsWith(`${folder.root}/`) && `${folder.root}/${name}`.startsWith(below + start),
  );
}

function greeting({ folder, ledger }: Following, place: ClusterFolder): string {
  const { size } = ledger.parts;
  const resumed = size > 0 ? `, which has ${counted(size, "file")} already` : "";
  return `Following ${quoteWhole(folder.path)} into ${place.label}${resumed}. Ctrl-C stops`;
}

/** Gives true once `isDone` after a round, and false when the session should make way for a new one. */
async function watch(
  following: Following,
  place: ClusterFolder,
  isDone = (): boolean => false,
): Promise<boolean> {
  const { spark, folder, ledger, arrivals, settings, controls } = following;
  // A server on this machine gets no uploads, and a session that the user named cannot be reopened.
  const mayRenew = !spark.workingFolder && !namedRemote(settings)?.includes("session_id=");
  let [bytes, checkedAt] = [0, performance.now()];

  for (;;) {
    const startedAt = performance.now();
    const listed = await folder.list();
    const listingMs = performance.now() - startedAt;
    const present = new Map(listed.map((file) => [file.name, file]));
    const waiting = listed
      .filter((file) => !isUnchanged(file, ledger.files.get(file.name)))
      .filter(({ name }) => !isOutput(following, place, name));

    for (const due = arrivals.settled(waiting); due.length > 0;) {
      const group = due.splice(0, nextGroup(due, ledger).length);
      const queued = due.length > 0 ? `, and then ${counted(due.length, "more file")}` : "";
      controls.onProgress?.({ message: `Labelling ${quoteWhole(group[0].name)}${queued}` });
      await ledger.checkIsWriter();
      await labelGroup(following, group, present);
      for (const { size } of group) bytes += size;
      if (mayRenew && bytes > BYTES_PER_SESSION) return false;
    }
    if (isDone()) return true;

    controls.onProgress?.({ message: `Waiting for files, with ${ledger.parts.size} labelled` });
    const least = folder.isLocal ? POLL_MS.local : POLL_MS.remote;
    await pause(Math.max(least, WAIT_PER_LISTING * listingMs), controls.signal);
    if (performance.now() - checkedAt < WRITER_CHECK_MS) continue;
    await ledger.checkIsWriter();
    checkedAt = performance.now();
  }
}
