import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { run } from "../../../src/server/run.js";
import type { Daemons } from "../../support/daemons.js";

const ADD_SWITCH = "ip link add name lan type bridge && ip link set dev lan up";
const STAY = "echo ready && exec sleep infinity";

export const canMakeHosts = (
  await run("unshare", [
    ...["-rnmu", "sh", "-c"],
    `${ADD_SWITCH} && ip link add name one type veth peer name two && nsenter -V &&
     mount --bind /etc/hosts /etc/hosts`,
  ])
).succeeded;

/** The words to put before a command, so that it runs on a host. */
export type Host = readonly string[];

/**
 * Hosts on one switch, each with its own interfaces, name and mounts. They lie inside a namespace
 * that has no way out, so nothing of them can be reached from this machine or reach beyond it.
 */
export class Network {
  private constructor(
    private readonly daemons: Daemons,
    private readonly names: readonly string[],
    private readonly hub: Host,
  ) {}

  static async create(daemons: Daemons, names: readonly string[]): Promise<Network> {
    const lines = names.map((name, index) => `${addressOf(index)} ${name}\n`);
    await writeFile(join(daemons.folder, "hosts"), ["127.0.0.1 localhost\n", ...lines].join(""));
    const command = ["unshare", "-rn", "sh", "-c", `${ADD_SWITCH} && ${STAY}`];
    const hub = await daemons.start("switch", command, {});
    await hub.logs("ready");
    return new Network(daemons, names, inside(hub.process.pid, "--net"));
  }

  /** `mounts` is a script. It starts in a new folder, and finds its other paths in `env`. */
  async addHost(name: string, mounts = "", env: NodeJS.ProcessEnv = {}): Promise<Host> {
    const index = this.names.indexOf(name);
    await mkdir(join(this.daemons.folder, name));
    const script = `set -e
      hostname "$0"; mount --bind hosts /etc/hosts; cd "$0"
      ${mounts}
      ${STAY}`;
    const command = [...this.hub, "unshare", "-nmu", "sh", "-c", script, name];
    const holder = await this.daemons.start(`host-${name}`, command, env);
    await holder.logs("ready");

    const { pid } = holder.process;
    const host = inside(pid, "--net", "--mount", "--uts");
    await ip(this.hub, `link add name port${index} type veth peer name eth0 netns ${pid}`);
    await ip(this.hub, `link set dev port${index} master lan up`);
    await ip(host, `address add ${addressOf(index)}/24 dev eth0`);
    await ip(host, "link set dev eth0 up");
    await ip(host, "link set dev lo up");
    return host;
  }
}

export function runOn([program, ...words]: Host, command: readonly string[], timeout = 60_000) {
  return run(program, [...words, ...command], { timeout });
}

/** In the range that is set aside for examples. */
function addressOf(index: number): string {
  return `192.0.2.${index + 10}`;
}

function inside(pid: number, ...namespaces: string[]): Host {
  return ["nsenter", `--target=${pid}`, "--user", "--preserve-credentials", ...namespaces];
}

async function ip(host: Host, words: string): Promise<void> {
  const { succeeded, stderr } = await runOn(host, ["ip", ...words.split(" ")]);
  if (!succeeded) throw new Error(`ip ${words}: ${stderr}`);
}
