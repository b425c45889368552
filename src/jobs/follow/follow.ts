import type { z } from "zod";
import { InputError } from "../../common/input-error.js";
import { parseOptions } from "../../common/options.js";
import { counted, quoteWhole } from "../../common/wording.js";
import { SessionExpiredError } from "../../connect/index.js";
import { pause } from "../../connect/pause.js";
import { MIB } from "../../input/limits.js";
import { isUri } from "../../input/paths.js";
import { loadModel } from "../../ml/index.js";
import { namedRemote } from "../connect.js";
import { JobRun } from "../job-run.js";
import { findModel } from "../model-path.js";
import { followOptions } from "../options.js";
import { RemotePath } from "../output/remote-path.js";
import { Arrivals, isUnchanged } from "./arrivals.js";
import { labelGroup, nextGroup, type FollowControls, type Following } from "./label-files.js";
import { Ledger } from "./ledger.js";
import { PART_COLUMN } from "./parts.js";
import { remoteFolder, localFolder } from "./watched-folder.js";

/** The wait between two looks at the folder. On the cluster, each look is a job. */
const POLL_MS = { local: 500, remote: 2000 };
/** However large the folder, listing it takes no more than a fifth of the time. */
const WAIT_PER_LISTING = 4;
/** An idle run asks this often whether it is still the writer, which also keeps its session. */
const WRITER_CHECK_MS = 5000;
/** Uploads stay on the server until their session ends, so after this much a new one is opened. */
const BYTES_PER_SESSION = 128 * MIB;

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
  if (assignments === undefined || settings.out !== undefined) {
    throw new InputError("--follow writes to --assignments PATH, and to nothing else");
  }
  const found = await findModel(modelPath, folderPath);
  const saved = await loadModel(found.model);
  const model = missing ? saved.withMissing(missing) : saved;
  const local = isUri(found.input) ? undefined : await localFolder(found.input);
  const arrivals = new Arrivals(1000 * settle, settings.format !== undefined, controls.onWarning);
  const { signal, onProgress, onNotice } = controls;

  for (let isFirst = true; ; isFirst = false) {
    await JobRun.of({ signal, onProgress, onNotice }, settings, async (run) => {
      const spark = await run.spark();
      const folder = local ?? remoteFolder(spark, found.input, { signal });
      const output = new RemotePath(assignments, isFirst && settings.overwrite);
      const ledger = new Ledger(spark, assignments, model.fingerprint, { signal });
      const following = { spark, model, folder, output, ledger, arrivals, settings, controls };
      const outputRoot = await run.step("resume", "Reading the checkpoint", () =>
        openOutput(following, isFirst && settings.overwrite === true),
      );
      if (isFirst) onNotice?.(greeting(following));
      await watch(following, outputRoot).catch((error: unknown) => {
        if (!(error instanceof SessionExpiredError)) throw error;
        onNotice?.("The Spark session is gone, so a new one is opened");
      });
    });
  }
}

/** Resumes from the checkpoint, or starts one. Gives the absolute path of the assignments. */
async function openOutput(following: Following, startsAnew: boolean): Promise<string> {
  const { spark, folder, output, ledger, controls } = following;
  const action = { signal: controls.signal };
  const inputs = (await folder.list()).map(({ name }) => `${folder.root}/${name}`);
  if (startsAnew || !(await ledger.resume())) {
    const others = inputs.filter((path) => !path.includes(`/${PART_COLUMN}=`));
    await output.prepareForParts(spark, others, action);
  }
  return ledger.takeOver();
}

function greeting({ folder, output, ledger }: Following): string {
  const { size } = ledger.parts;
  const resumed = size > 0 ? `, which has ${counted(size, "file")} already` : "";
  return `Following ${quoteWhole(folder.path)} into ${quoteWhole(output.name)}${resumed}. Ctrl-C stops`;
}

/** Returns only when the session should make way for a new one. */
async function watch(following: Following, outputRoot: string): Promise<void> {
  const { spark, folder, ledger, arrivals, settings, controls } = following;
  // The assignments may lie inside the folder.
  const ownParts = `${outputRoot}/${PART_COLUMN}=`;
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
      .filter(({ name }) => !`${folder.root}/${name}`.startsWith(ownParts));

    for (const due = arrivals.settled(waiting); due.length > 0;) {
      const group = due.splice(0, nextGroup(due, ledger).length);
      const queued = due.length > 0 ? `, and then ${counted(due.length, "more file")}` : "";
      controls.onProgress?.({ message: `Labelling ${quoteWhole(group[0].name)}${queued}` });
      await ledger.checkIsWriter();
      await labelGroup(following, group, present);
      for (const { size } of group) bytes += size;
      if (mayRenew && bytes > BYTES_PER_SESSION) return;
    }

    controls.onProgress?.({ message: `Waiting for files, with ${ledger.parts.size} labelled` });
    const least = folder.isLocal ? POLL_MS.local : POLL_MS.remote;
    await pause(Math.max(least, WAIT_PER_LISTING * listingMs), controls.signal);
    if (performance.now() - checkedAt < WRITER_CHECK_MS) continue;
    await ledger.checkIsWriter();
    checkedAt = performance.now();
  }
}
