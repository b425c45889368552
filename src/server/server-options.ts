import { z } from "zod";
import { InputError } from "../common/input-error.js";
import { oneOf, parseOptions, wholeNumber } from "../common/options.js";

const MASTER =
  /^(local(\[(\*|[1-9]\d*)(,\d+)?\])?|yarn|spark:\/\/[^\s,/]+:\d{1,5}(,[^\s,/]+:\d{1,5})*)$/;

const count = wholeNumber(1);
const memory = z.string("must be a size such as 512m or 4g").regex(/^[1-9]\d*[mgt]b?$/i);
const text = z.string("must be some text").min(1);

/** The options of a server, for their types, their checks and the command line's help. */
export const serverOptionsSchema = z
  .strictObject({
    master: z
      .string("must be local, local[N], yarn or spark://HOST:PORT")
      .regex(MASTER)
      .describe("Where Spark runs: local[*] (the default), local[N], yarn or spark://HOST:PORT"),
    deployMode: oneOf("client", "cluster").describe(
      "On YARN, run the server here (client, the default) or in a container (cluster)",
    ),
    queue: text.describe("The YARN queue"),
    numExecutors: count.describe("How many executors to ask the cluster for"),
    executorCores: count.describe("Cores of each executor"),
    executorMemory: memory.describe("Heap of each executor, such as 4g"),
    driverMemory: memory.describe(
      "Heap of the server; in local mode, half of the machine's memory",
    ),
    listen: text.describe(
      "The address to listen on: 127.0.0.1, unless other machines must connect",
    ),
    port: z
      .int("must be a whole number from 1 to 65535")
      .min(1)
      .max(65_535)
      .describe("The port to listen on; a free one by default"),
    preset: text.describe("Tuning: speed, thesis, tight-memory, or a spark-defaults file"),
    conf: z
      .record(
        z.string(),
        z.union([z.string(), z.number(), z.boolean()], "must be text, a number or a boolean"),
        "must be an object of Spark settings",
      )
      .describe("Spark settings, which win over the preset's"),
    timeout: count.describe("Seconds to wait for the server to answer (300)"),
  })
  .partial();

/** Where and how a Spark Connect server runs. With none, it uses all cores of this machine. */
export type ServerOptions = z.infer<typeof serverOptionsSchema>;

export type Manager = "local" | "standalone" | "yarn";

export function managerOf(master = "local"): Manager {
  if (master.startsWith("local")) return "local";
  return master === "yarn" ? "yarn" : "standalone";
}

export function checkServerOptions(options: ServerOptions): void {
  parseOptions(serverOptionsSchema, options);
  const manager = managerOf(options.master);
  if (manager !== "yarn" && options.deployMode === "cluster") {
    throw new InputError("Spark Connect has cluster mode only on YARN: set the master to yarn");
  }
  if (manager !== "yarn" && options.queue !== undefined) {
    throw new InputError("Only YARN has queues: set the master to yarn");
  }
  const { numExecutors, executorCores, executorMemory } = options;
  if (manager === "local" && (numExecutors ?? executorCores ?? executorMemory) !== undefined) {
    throw new InputError(
      "A local server has no executors to size: name a cluster as the master, " +
        "or use local[N] and the driver's memory",
    );
  }
}
