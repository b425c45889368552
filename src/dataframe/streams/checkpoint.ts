/*
 * Spark trusts that a checkpoint, a sink and a source belong together. Where they do not, it drops
 * or repeats rows without a word. So a start leaves notes in the checkpoint and in a folder of
 * files, and later starts are held to them. A note is the name of a folder, so reading needs no job.
 */
import { createHash, randomUUID } from "node:crypto";
import { InputError } from "../../common/input-error.js";
import { quoteWhole } from "../../common/wording.js";
import type { ActionOptions } from "../../connect/index.js";
import { lit } from "../column/index.js";
import { listFiles } from "../io/list-files.js";
import { literalPath } from "../io/options.js";
import { anyMatch, hasEntries, SINK_LOG } from "../io/server-paths.js";
import type { SparkSession } from "../session/spark-session.js";
import type { Sink } from "./endpoints.js";

/** In the checkpoint, `models=…`: the fingerprints of the models that label the rows. */
const MODELS = "sparkwright-models";
/** In the checkpoint, `query=ID,SINK,LAYOUT,KEY-SOURCE,…`: a random id, and hashes of the rest. */
const QUERY = "sparkwright-query";
/** In a folder of files, `query=ID`. Only inside the log does a glob such as `out/*` pass over it. */
const OWNER = `${SINK_LOG}/${QUERY}`;

export type Change = "Model" | "Source" | "Sink";

export interface Query {
  readonly sink: Sink;
  readonly sources: ReadonlyMap<string, string>;
  readonly models: readonly string[];
  /** Whether the sink's log is told to forget old files, which may then be deleted. */
  readonly hasRetention: boolean;
  allows(change: Change): boolean;
}

/** The numbers of the last batches that were begun and finished, or -1. */
interface Progress {
  readonly begun: number;
  readonly finished: number;
}

/** The folder in which Spark notes how far a query has come. */
export class Checkpoint {
  constructor(
    private readonly session: SparkSession,
    private readonly path: string,
    private readonly action: ActionOptions,
  ) {}

  /** Refuses a query that is not this checkpoint's own, and otherwise notes that it is. */
  async bind(query: Query): Promise<void> {
    const { sink } = query;
    const [begun, finished, noted, notedModels, isOwned] = await Promise.all([
      this.lastBatchIn("offsets"),
      this.lastBatchIn("commits"),
      this.noteIn(`${this.path}/${QUERY}`),
      this.noteIn(`${this.path}/${MODELS}`),
      sink.folder && this.has(sink.folder, `${OWNER}/query=*`),
    ]);
    const [id = randomUUID(), sinkHash, layoutHash, ...sources]: (string | undefined)[] =
      noted?.split(",") ?? [];
    if (sink.folder && isOwned && !(await this.has(sink.folder, `${OWNER}/query=${id}`))) {
      throw this.foreignOutput(sink);
    }
    if (sink.folder) await this.checkFolder(sink.folder, query, { begun, finished }, noted);

    const ownSources = [...query.sources].map((source) => source.map(hash).join("-"));
    const models = query.models.join("-");
    if (begun >= 0) {
      const isSameSink = Boolean(isOwned) || sinkHash === hash(sink.identity);
      const isOther = noted !== undefined && !(isSameSink && layoutHash === hash(sink.layout));
      const isGone = sink.isAbsent && finished >= 0;
      if ((isOther || isGone) && (sink.layout || !query.allows("Sink"))) throw this.otherSink(sink);
      if (haveChanged(sources, ownSources) && !query.allows("Source")) {
        throw this.madeWith("other sources, whose offsets mean something else", "Source");
      }
      if (notedModels && models && !isSameSet(notedModels, models) && !query.allows("Model")) {
        throw this.madeWith("another model, whose cluster ids mean something else", "Model");
      }
    }

    // The checkpoint goes first, as an output with an id that no checkpoint has could never resume.
    const sinkName = (isOwned && sinkHash) || hash(sink.identity);
    const note = [id, sinkName, hash(sink.layout), ...ownSources].join(",");
    if (note !== noted) await this.writeNote(`${this.path}/${QUERY}`, "query", note);
    await Promise.all([
      models &&
        models !== notedModels &&
        this.writeNote(`${this.path}/${MODELS}`, "models", models),
      sink.folder && !isOwned && this.writeNote(`${sink.folder}/${OWNER}`, "query", id),
    ]);
  }

  /**
   * A folder's log has each batch's number. Spark skips a batch whose number is there, cannot read
   * a log with a gap, and reads no file that the log lacks. This needs no notes.
   */
  private async checkFolder(
    folder: string,
    { sink, hasRetention }: Query,
    { begun, finished }: Progress,
    noted: string | undefined,
  ): Promise<void> {
    const has = (pattern: string): Promise<boolean> => this.has(folder, pattern);
    const hasBatch = (batch: number): Promise<boolean> =>
      has(`${SINK_LOG}/{${batch},${batch}.compact}`);
    const [hasLog, hasData] = await Promise.all([
      has(SINK_LOG),
      hasEntries(this.session, folder, this.action),
    ]);
    if (finished >= 0 && !(await hasBatch(finished))) throw this.otherSink(sink);
    if (!hasLog) {
      if (!hasData || !(await this.list(folder)).length) return;
      throw new InputError(
        `${quoteWhole(sink.name)} holds files that no stream wrote, which Spark would no longer read once a stream writes there: use a new folder or table for the output`,
      );
    }
    // A query that has not had a batch yet may be waiting for its first.
    const isUnused = !noted && !(await this.has(this.path, "metadata"));
    const isAhead = await (begun < 0 ? has(`${SINK_LOG}/[0-9]*`) : hasBatch(begun + 1));
    if (isUnused || isAhead) throw this.foreignOutput(sink);
    if (hasData || hasRetention) return;
    // Spark answers this from the log.
    if ((await this.list(folder)).length) throw this.otherSink(sink);
  }

  private foreignOutput({ name }: Sink): InputError {
    return new InputError(
      `${quoteWhole(name)} was written under another checkpoint than ${quoteWhole(this.path)}, so Spark would drop rows: give that one as checkpointLocation, or use a new output`,
    );
  }

  private otherSink({ name, layout }: Sink): InputError {
    const option = layout ? "" : ", or the option allowSinkChange";
    return new InputError(
      `The checkpoint ${quoteWhole(this.path)} has written rows that ${quoteWhole(name)} would lack, as that is another output, was emptied, or has another format or partitioning: use the output as it was, or a new checkpoint and output${option}`,
    );
  }

  private madeWith(other: string, change: Change): InputError {
    return new InputError(
      `The checkpoint ${quoteWhole(this.path)} was made with ${other}: go back to that, or use a new checkpoint and output, or the option allow${change}Change`,
    );
  }

  private has(folder: string, pattern: string): Promise<boolean> {
    return anyMatch(this.session, `${literalPath(folder)}/${pattern}`, this.action);
  }

  /** The paths of the files under a folder, from there on. */
  private async list(folder: string): Promise<string[]> {
    const name = `${folder.slice(folder.lastIndexOf("/"))}/`;
    const files = (await listFiles(this.session, folder, this.action)) ?? [];
    return files.map((file) => file.slice(file.lastIndexOf(name) + name.length));
  }

  private async lastBatchIn(log: string): Promise<number> {
    const names = await this.list(`${this.path}/${log}`);
    return Math.max(-1, ...names.filter((name) => /^\d+$/.test(name)).map(Number));
  }

  private async noteIn(folder: string): Promise<string | undefined> {
    const file = (await this.list(folder)).at(0);
    return file
      ?.split("/")
      .slice(0, -1)
      .map((part) => part.slice(part.indexOf("=") + 1))
      .join(",");
  }

  /** Each part of the note is a folder inside the last, since a name's length is limited. */
  private async writeNote(folder: string, name: string, note: string): Promise<void> {
    const parts = note.split(",").map((part, at) => [`${name}${at || ""}`, lit(part)] as const);
    await this.session
      .range(0, 1, 1, 1)
      .select({ value: lit(note), ...Object.fromEntries(parts) })
      .write.options({ partitionOverwriteMode: "static" })
      .text(folder, { ...this.action, mode: "overwrite", partitionBy: parts.map(([key]) => key) });
  }
}

/** Whether a name or a place now stands for another source. Spark itself checks their number. */
function haveChanged(noted: readonly (string | undefined)[], own: readonly string[]): boolean {
  const keyOf = (source?: string): string | undefined => source?.split("-")[0];
  return own.some((now) => noted.some((then) => keyOf(then) === keyOf(now) && then !== now));
}

function isSameSet(first: string, second: string): boolean {
  return first.split("-").sort().join() === second.split("-").sort().join();
}

/** A path may hold a secret, and characters that a folder's name cannot. */
function hash(text = ""): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}
