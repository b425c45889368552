import { InputError } from "../../common/input-error.js";
import { causeOf, quoteWhole } from "../../common/wording.js";
import { SessionExpiredError, SparkError } from "../../connect/index.js";
import type { DataFrame, SparkSession } from "../../dataframe/index.js";
import { FileSystemError } from "../../dataframe/io/cluster-files.js";
import { formatByExtension, isColumnar } from "../../input/files/detect-format.js";
import { MIB } from "../../input/limits.js";
import type { Model } from "../../ml/index.js";
import { withInputErrors } from "../../ml/run/refusal.js";
import type { PredictJobSummary } from "../../report/summary.js";
import { JobRun, type JobControls } from "../job-run.js";
import { readingFor } from "../labelling/reading.js";
import type { FollowSettings } from "../options.js";
import { predictRows } from "../predict.js";
import type { Arrivals } from "./arrivals.js";
import type { LabelledFile, Ledger } from "./ledger.js";
import type { PartFolders } from "./part-folders.js";
import { conformed, newPart, PART_COLUMN } from "./parts.js";
import { recognise, type Recognition } from "./recognise.js";
import type { Listed, WatchedFolder } from "./watched-folder.js";

/** A small file's time goes in waiting for the server, so several are labelled together. */
const GROUP = { files: 8, bytes: 4 * MIB };
/** A failure that may be the cluster's and not the file's is tried again after this long. */
const RETRY_MS = 60_000;

export interface FollowControls extends Omit<JobControls, "spark"> {
  /** Told of each file once its rows are written and noted. */
  readonly onFile: (summary: PredictJobSummary) => void;
  readonly onWarning: (warning: string) => void;
}

export interface Following {
  readonly spark: SparkSession;
  readonly model: Model;
  readonly folder: WatchedFolder;
  readonly output: PartFolders;
  readonly ledger: Ledger;
  readonly arrivals: Arrivals;
  readonly settings: FollowSettings;
  readonly controls: FollowControls;
}

interface FinishedFile {
  readonly noted: LabelledFile;
  /** Absent for a file that has only been moved or copied. */
  readonly summary?: PredictJobSummary;
}

/** The first few of these files, which are labelled together. The very first sets the columns. */
export function nextGroup(files: readonly Listed[], { columns }: Ledger): Listed[] {
  let bytes = 0;
  const fitting = files
    .slice(0, columns.length === 0 ? 1 : GROUP.files)
    .filter(({ size }) => (bytes += size) <= GROUP.bytes);
  return fitting.length > 0 ? fitting : files.slice(0, 1);
}

/**
 * Writes the files' rows, and then notes the files. A run that is killed between the two writes the
 * same parts again. `present` has all the folder's files, by name.
 */
export async function labelGroup(
  following: Following,
  group: readonly Listed[],
  present: ReadonlyMap<string, Listed>,
): Promise<void> {
  const { ledger, controls } = following;
  const written = new Set<string>();
  const digests = new Set<string | undefined>();
  const attempts = group.map(async (file) => {
    try {
      const recognition = await recognise(following.folder, ledger, file, present);
      const part = recognition.match?.earlier.part ?? newPart(file.name, ledger.parts);
      const { digest } = recognition.content;
      // A second file of one part, or a copy, waits for the next round, when the first is noted.
      if (written.has(part) || digests.has(digest)) return [];
      written.add(part);
      digests.add(digest);
      return [await labelFile(following, recognition, part)];
    } catch (error) {
      return skip(following, file, error);
    }
  });
  // Nothing may still be running when a failure closes the session.
  await Promise.allSettled(attempts);
  const finished = (await Promise.all(attempts)).flat();
  // A checkpoint that cannot be written is no file's fault, and ends the run.
  await ledger.flush();
  if (finished.length === 0) return;
  await ledger.append({ files: finished.map(({ noted }) => noted) });
  for (const { summary } of finished) if (summary) controls.onFile(summary);
}

async function labelFile(
  following: Following,
  { content, match }: Recognition,
  part: string,
): Promise<FinishedFile> {
  const { folder, ledger, controls } = following;
  const noted = { ...content, part };
  if (match?.kind === "same") {
    const [name, earlier] = [content, match.earlier].map(({ name }) => folder.pathOf(name));
    if (name !== earlier) {
      controls.onNotice?.(`${quoteWhole(name)} was labelled before, as ${quoteWhole(earlier)}`);
    }
    return { noted: { ...noted, isCopy: true } };
  }
  const change = match
    ? "It has changed since it was labelled, and its new rows replace the old"
    : `An earlier file had this name. Its rows stay, and the new ones have the ${PART_COLUMN} ${quoteWhole(part)}`;
  const changes = match || ledger.files.has(content.name) ? [change] : [];
  const summary = await writePart(following, noted);
  return { noted, summary: { ...summary, warnings: [...changes, ...summary.warnings] } };
}

/** Labels one file by the very steps of `predict`. */
function writePart(following: Following, file: LabelledFile): Promise<PredictJobSummary> {
  const { spark, model, folder, output, ledger, settings, controls } = following;
  const { signal } = controls;
  const input = folder.pathOf(file.name);
  const asText =
    output.format === "csv" || !isColumnar(settings.format ?? formatByExtension(file.name));

  return JobRun.of({ spark, signal }, {}, async (run) => {
    const { label } = settings;
    const reading = { ...readingFor(model, settings), within: folder.path };
    const source = await run.inspect(folder.inputOf(file.name), reading);
    const write = async (rows: DataFrame): Promise<void> => {
      const warn = (warning: string): void => run.warn(warning);
      const table = await conformed(rows, ledger, { asText, warn, signal });
      await output.publish(file, table, { signal });
    };
    const check = (): Promise<void> => Promise.resolve();
    const remotePath = { name: output.root, check, write, draft: undefined };
    const task = { model, label, input, source, destinations: { remotePath } };
    return withInputErrors(predictRows(run, task));
  });
}

/** A bad file must not hold up the others. It is not noted, so a restart tells of it again. */
function skip(
  { folder, arrivals, controls }: Following,
  file: Listed,
  error: unknown,
): FinishedFile[] {
  const isOfSpark = error instanceof SparkError && !(error instanceof SessionExpiredError);
  const isOfJob = isOfSpark || error instanceof FileSystemError;
  if (controls.signal?.aborted || !(error instanceof InputError || isOfJob)) throw error;
  const isOfFile =
    !isOfJob || (isOfSpark && /^(FAILED_READ_FILE|MALFORMED)/.test(error.errorClass ?? ""));
  arrivals.postpone(file, isOfFile ? Infinity : RETRY_MS);
  const name = quoteWhole(folder.pathOf(file.name));
  const until = isOfFile ? "until it changes" : "for a minute";
  controls.onWarning(`Skipped ${name} ${until}: ${causeOf(error)}`);
  return [];
}
