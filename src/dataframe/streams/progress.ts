import { isInteger, isSafeNumber, parse } from "lossless-json";

/** How fast rows came and went. A rate is 0 where no time has passed to measure it by. */
interface RowRates {
  readonly numInputRows: number;
  readonly inputRowsPerSecond: number;
  readonly processedRowsPerSecond: number;
}

export interface SourceProgress extends RowRates {
  readonly description: string;
  /** Offsets are the source's own JSON, as text, since they may hold longs. */
  readonly startOffset: string | null;
  readonly endOffset: string | null;
  readonly latestOffset: string | null;
  readonly metrics: Readonly<Record<string, string>>;
}

export interface SinkProgress {
  readonly description: string;
  /** -1 for a sink that does not count, as that of files does not. */
  readonly numOutputRows: number;
  readonly metrics: Readonly<Record<string, string>>;
}

/** What an aggregation, a join or a removal of duplicates keeps between batches. */
export interface StateOperatorProgress {
  readonly operatorName: string;
  readonly numRowsTotal: number;
  readonly numRowsUpdated: number;
  readonly numRowsRemoved: number;
  readonly numRowsDroppedByWatermark: number;
  readonly allUpdatesTimeMs: number;
  readonly allRemovalsTimeMs: number;
  readonly commitTimeMs: number;
  readonly memoryUsedBytes: number;
  readonly numShufflePartitions: number;
  readonly numStateStoreInstances: number;
  readonly customMetrics: Readonly<Record<string, number>>;
}

/** The server's report on one batch, under PySpark's names. Times are ISO text in UTC. */
export interface StreamingQueryProgress extends RowRates {
  readonly id: string;
  readonly runId: string;
  readonly name: string | null;
  /** When the batch began. */
  readonly timestamp: string;
  readonly batchId: number;
  /** In milliseconds. */
  readonly batchDuration: number;
  /** By phase, such as `addBatch`. */
  readonly durationMs: Readonly<Partial<Record<string, number>>>;
  readonly eventTime: Readonly<Partial<Record<"min" | "avg" | "max" | "watermark", string>>>;
  readonly stateOperators: readonly StateOperatorProgress[];
  readonly sources: readonly SourceProgress[];
  readonly sink: SinkProgress;
  /**
   * The aggregates of `observe` over the batch's rows, by name, as JSON values. A whole number of
   * 2^53 or more is a bigint, and a decimal that a number cannot hold is a string.
   */
  readonly observedMetrics: Readonly<Record<string, unknown>>;
}

interface SentRow {
  readonly values: readonly unknown[];
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
}

type SentProgress = Omit<StreamingQueryProgress, keyof RowRates | "observedMetrics"> & {
  readonly observedMetrics?: Readonly<Record<string, SentRow>>;
};

/** The server sends rates by source only, and one that is not finite as text. */
export function parseProgress(json: string): StreamingQueryProgress {
  const sent = parse(json, null, exactNumber) as SentProgress;
  const finite = (rate: number): number => (Number.isFinite(rate) ? rate : 0);
  const sources = sent.sources.map((source) => ({
    ...source,
    inputRowsPerSecond: finite(source.inputRowsPerSecond),
    processedRowsPerSecond: finite(source.processedRowsPerSecond),
  }));
  const total = (key: keyof RowRates): number => sources.reduce((sum, one) => sum + one[key], 0);
  const observed = Object.values(sent.observedMetrics ?? {}).flatMap(({ values, schema }) =>
    schema.fields.map(({ name }, at): [string, unknown] => [name, values[at]]),
  );
  return {
    ...sent,
    sources,
    numInputRows: total("numInputRows"),
    inputRowsPerSecond: total("inputRowsPerSecond"),
    processedRowsPerSecond: total("processedRowsPerSecond"),
    observedMetrics: Object.fromEntries(observed),
  };
}

/** Of Java's numbers, only a double has an exponent without a sign. Its digits need not be the fewest. */
function exactNumber(text: string): number | bigint | string {
  if (isInteger(text)) return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  return /E\d/.test(text) || isSafeNumber(text) ? Number(text) : text;
}

/** A query that waits for rows reports now and then, under the number of the batch to come. */
export function isIdleReport({ numInputRows, durationMs }: StreamingQueryProgress): boolean {
  return numInputRows === 0 && durationMs.addBatch === undefined;
}
