import { open, readFile } from "node:fs/promises";
import { InputError } from "../../common/input-error.js";
import { causeOf } from "../../common/wording.js";
import { OLDEST_NODE, uploadOf } from "./code.js";
import type { Driver } from "./driver.js";

/** Where the executors' Node comes from, and how much memory it may use. */
export interface NodeSettings {
  /** The executors' own Node, as a path on their machines. By default, `node` on their `PATH`. */
  nodePath?: string;
  /** A Node binary on this machine, built for the executors' system, to send to them. */
  sendNode?: string;
  /** The most memory of one worker, in MB. By default 512. */
  memoryMb?: number;
}

/** Node's names for processors, by Java's. */
const PROCESSORS: Partial<Record<string, string>> = {
  amd64: "x64",
  x86_64: "x64",
  aarch64: "arm64",
  ppc64le: "ppc64",
};
/** Node's names for processors, by their numbers in the header of a Linux program. */
const ELF_MACHINES: Partial<Record<number, string>> = {
  21: "ppc64",
  22: "s390x",
  62: "x64",
  183: "arm64",
};

interface Probe {
  /** Such as "linux-x64". */
  readonly system: string;
  /** Why this Node will not do. */
  readonly problem?: string;
}

/** The Node that the executors are to run, as `Launch.java` names it. One is sent if need be. */
export async function findNode(
  driver: Pick<Driver, "ask" | "send">,
  { nodePath, sendNode }: NodeSettings,
): Promise<string> {
  const probe = async (node: string): Promise<Probe> =>
    parseProbe(await driver.ask("probe", [node]));
  const { system, problem } = await probe(nodePath ?? "node");
  if (system.startsWith("windows"))
    throw new InputError("Functions need executors on Linux or macOS");
  if (problem === undefined && sendNode === undefined) return nodePath ?? "node";
  const refuse = (reason: string): never => {
    throw new InputError(
      `${reason}. Install Node ${OLDEST_NODE} or later on the executors, or get the ${system} build from nodejs.org and name its bin/node in spark.udf.configure({ sendNode })`,
    );
  };
  if (nodePath !== undefined)
    refuse(`The executors cannot use the nodePath ${nodePath} (${problem})`);

  const path = sendNode ?? process.execPath;
  const builtFor = sendNode === undefined ? ownSystem() : await systemOf(sendNode);
  if (builtFor !== system) {
    const lack =
      sendNode === undefined ? `The executors have no fitting Node (${problem}), and ` : "";
    refuse(`${lack}${path} is built for ${builtFor}, not ${system}`);
  }
  const upload = uploadOf("node", await readFile(path));
  await driver.send([upload]);
  const sent = await probe(`sent:${upload.name}`);
  if (sent.problem !== undefined) refuse(`${path} does not run on the executors (${sent.problem})`);
  return `sent:${upload.name}`;
}

function parseProbe([os, processor, said]: readonly string[]): Probe {
  const platform = os.startsWith("Mac") ? "darwin" : os.toLowerCase();
  const system = `${platform}-${PROCESSORS[processor] ?? processor}`;
  const major = /^v(\d+)\.\d+\.\d+/m.exec(said)?.[1];
  if (Number(major) >= OLDEST_NODE) return { system };
  return {
    system,
    problem: major ? `it is ${said}` : said.split("\n")[0] || "it printed no version",
  };
}

function ownSystem(): string {
  return (
    ["deno", "bun"].find((other) => other in process.versions) ??
    `${process.platform}-${process.arch}`
  );
}

async function systemOf(path: string): Promise<string> {
  const header = Buffer.alloc(20);
  try {
    const file = await open(path);
    await file.read(header, 0, header.length).finally(() => file.close());
  } catch (cause) {
    throw new InputError(`Cannot read the sendNode ${path} (${causeOf(cause)})`, { cause });
  }
  const magic = header.toString("hex", 0, 4);
  if (magic === "cffaedfe") return header[4] === 12 ? "darwin-arm64" : "darwin-x64";
  if (magic !== "7f454c46") {
    throw new InputError(
      `The sendNode ${path} is no program for Linux or macOS. Unpack Node's archive, and name its bin/node`,
    );
  }
  const machine = header[5] === 1 ? header.readUInt16LE(18) : header.readUInt16BE(18);
  return `linux-${ELF_MACHINES[machine] ?? `machine ${machine}`}`;
}
