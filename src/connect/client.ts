import type { MessageInitShape } from "@bufbuild/protobuf";
import { unlessAborted } from "../common/abort.js";
import { InputError } from "../common/input-error.js";
import { rememberSecrets } from "../common/secrets.js";
import { Artifacts } from "./artifacts.js";
import { BatchAssembler } from "./batch-assembler.js";
import { statementOf, type Caches } from "./caches.js";
import { resolveSettings } from "./connection-settings.js";
import type { ConnectionOptions, ConnectionSettings } from "./connection-settings.js";
import { ConnectionError } from "./errors.js";
import { Execution } from "./execution.js";
import { InterruptRequest_InterruptType as InterruptType } from "./generated/spark/connect/base_pb.js";
import type * as proto from "./generated/spark/connect/base_pb.js";
import { GrpcTransport } from "./grpc-transport.js";
import { Leftovers } from "./leftovers.js";
import { toProgress } from "./progress.js";
import type { Progress } from "./progress.js";
import { RemoteSession, RPC } from "./remote-session.js";
import { isLocalCheckpoint, SessionCleaner } from "./session-cleaner.js";
import type { StartedQueries } from "./started-queries.js";

const OLDEST_MAJOR_VERSION = 4;

/** What every action takes. */
export interface ActionOptions {
  /** Aborting stops the job on the server, and the action rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called as the server reports progress, by default every two seconds. */
  onProgress?: (progress: Progress) => void;
  /** Labels by which the running action can be interrupted. */
  tags?: readonly string[];
  /** What Spark's UI calls the action's jobs. */
  name?: string;
}

type Abortable = Pick<ActionOptions, "signal">;
type AnalyzeRequest = Exclude<
  MessageInitShape<typeof proto.AnalyzePlanRequestSchema>["analyze"],
  undefined | { case: undefined }
>;
type AnalyzeResult<Case> = Extract<proto.AnalyzePlanResponse["result"], { case: Case }>["value"];
type ConfigOperation = MessageInitShape<typeof proto.ConfigRequest_OperationSchema>["opType"];

/** A Spark session on a Spark Connect server, at the level of protobuf messages. */
export class ConnectClient {
  /** The server's `host:port`. */
  readonly address: string;
  readonly sessionId: string;
  /** The server's Spark version, such as `4.3.0`. */
  readonly version: string;
  readonly cleaner: SessionCleaner;
  readonly #session: RemoteSession;
  readonly #leftovers: Leftovers;
  readonly #artifacts: Artifacts;

  private constructor(settings: ConnectionSettings, session: RemoteSession, version: string) {
    this.address = settings.address;
    this.sessionId = settings.sessionId;
    this.version = version;
    this.#session = session;
    this.#artifacts = new Artifacts(session);
    this.cleaner = new SessionCleaner(session, this.#artifacts);
    this.#leftovers = new Leftovers(session, this.cleaner, settings.isSessionNamed);
  }

  /** Starts a session, and checks that the server is one that we can work with. */
  static async open(
    remote: string,
    options: ConnectionOptions & Abortable & { onNotice?: (notice: string) => void } = {},
  ): Promise<ConnectClient> {
    const settings = resolveSettings(remote, options);
    const transport = new GrpcTransport(settings);
    const session = new RemoteSession(settings, transport, options.onNotice);
    try {
      const version = checkVersion(await session.fetchVersion(options.signal), settings.address);
      const client = new ConnectClient(settings, session, version);
      // A user who has chosen the time may know of a proxy that answers the pings itself.
      const mayPingOften = client.hasMinorVersion(3) || settings.keepalive?.timeMs !== undefined;
      if (!mayPingOften) transport.pingRarely();
      return client;
    } catch (error) {
      await new ConnectClient(settings, session, "unknown").close();
      throw error;
    }
  }

  get caches(): Caches {
    return this.#leftovers.caches;
  }

  get queries(): StartedQueries {
    return this.#leftovers.queries;
  }

  /** Whether the server is Spark 4.`minor` or later. */
  hasMinorVersion(minor: number): boolean {
    const [serverMajor, serverMinor] = this.version.split(".").map(Number);
    return serverMajor > 4 || serverMinor >= minor;
  }

  /** Tells the user something that is no error. */
  notify(notice: string): void {
    this.#session.notify(notice);
  }

  /** Runs a plan. Each Arrow batch that it yields is a whole IPC stream. */
  async *execute(
    plan: proto.Plan,
    { signal, onProgress, tags = [] }: ActionOptions = {},
  ): AsyncGenerator<proto.ExecutePlanResponse, void> {
    rememberSecrets(statementOf(plan));
    if (isLocalCheckpoint(plan)) await unlessAborted(this.cleaner.start(), signal);
    await unlessAborted(this.caches.noteStarted(plan), signal);
    const execution = new Execution(this.#session, plan, tags.map(checkTag), signal);
    this.#leftovers.add(execution, plan);
    try {
      for await (const response of withWholeBatches(execution.responses(), onProgress)) {
        this.queries.noteResponse(response);
        yield response;
      }
      this.#leftovers.noteDone(plan);
    } finally {
      await this.#leftovers.remove(execution);
    }
  }

  /** Asks about a plan without running it, and returns the answer of the same case. */
  async analyze<Request extends AnalyzeRequest>(
    analyze: Request,
    { signal }: Abortable = {},
  ): Promise<AnalyzeResult<Request["case"]>> {
    const { result } = await this.#session.call(RPC.analyzePlan, [{ analyze }], signal);
    // The server leaves the result unset where its message has no fields.
    return (result.value ?? {}) as AnalyzeResult<Request["case"]>;
  }

  /** Reads or changes the session's runtime configuration. */
  config(opType: ConfigOperation, { signal }: Abortable = {}): Promise<proto.ConfigResponse> {
    if (opType?.case === "set") {
      for (const { key, value } of opType.value.pairs ?? []) rememberSecrets(value, key);
    }
    return this.#session.call(RPC.config, [{ operation: { opType } }], signal);
  }

  /** Puts a jar on the session's class path. Within a session, a name stands for one content. */
  addJar(fileName: string, bytes: Uint8Array, { signal }: Abortable = {}): Promise<void> {
    return this.#artifacts.addJar(fileName, bytes, signal);
  }

  /** Uploads the kernel's jar, and gives the Java package of the classes that Spark calls. */
  addKernel(): Promise<string> {
    return this.#artifacts.addKernel();
  }

  /** Stores a file among the session's artifacts on the driver, under a relative path. */
  addArtifact(path: string, bytes: Uint8Array, { signal }: Abortable = {}): Promise<void> {
    return this.#artifacts.add(path, bytes, signal);
  }

  /** Stores blobs for cached local relations, and returns the hashes by which plans name them. */
  async cache(blobs: readonly Uint8Array[], { signal }: Abortable = {}): Promise<string[]> {
    const hashes: string[] = [];
    for (const blob of blobs) hashes.push(await this.#artifacts.cache(blob, signal));
    return hashes;
  }

  /** Interrupts the operations with a tag, or all of the session's, and returns their ids. */
  async interrupt(target?: { tag: string }): Promise<string[]> {
    const request: MessageInitShape<typeof proto.InterruptRequestSchema> = target
      ? {
          interruptType: InterruptType.TAG,
          interrupt: { case: "operationTag", value: checkTag(target.tag) },
        }
      : { interruptType: InterruptType.ALL };
    const response = await this.#session.call(RPC.interrupt, [request]);
    return response.interruptedIds;
  }

  /** Ends the session, its actions, queries and caches. Never fails, and may be called again. */
  close(): Promise<void> {
    return this.#leftovers.close();
  }
}

async function* withWholeBatches(
  responses: AsyncIterable<proto.ExecutePlanResponse>,
  onProgress: ActionOptions["onProgress"],
): AsyncGenerator<proto.ExecutePlanResponse, void> {
  const batches = new BatchAssembler();
  for await (const response of responses) {
    const { responseType } = response;
    if (responseType.case === "executionProgress") {
      onProgress?.(toProgress(responseType.value));
      continue;
    }
    if (responseType.case === "arrowBatch") {
      const whole = batches.add(responseType.value);
      if (!whole) continue;
      responseType.value.data = whole;
    }
    yield response;
  }
  batches.finish();
}

function checkVersion(version: string, address: string): string {
  if (Number.parseInt(version, 10) >= OLDEST_MAJOR_VERSION) return version;
  throw new ConnectionError(
    "unsupported-server",
    `The server at ${address} runs Spark ${version}, but Sparkwright needs Spark ${OLDEST_MAJOR_VERSION}.0 or later`,
  );
}

function checkTag(tag: string): string {
  if (tag !== "" && !tag.includes(",")) return tag;
  throw new InputError(`A tag cannot be empty or hold a comma, got ${JSON.stringify(tag)}`);
}
