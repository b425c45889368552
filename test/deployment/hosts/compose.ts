import { mkdir, readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "yaml";
import { findOrInstallSpark } from "../../../src/server/install.js";
import { findJava } from "../../../src/server/java.js";
import { ROOT } from "../../cli/run-cli.js";
import { LIGHT_JVM, type Daemons } from "../../support/daemons.js";
import { waitFor } from "../../support/index.js";
import { Network, runOn, type Host } from "./network.js";

const COMPOSE_FOLDER = join(ROOT, "docker");

interface Service {
  command: string[];
  hostname?: string;
  environment?: Record<string, string>;
  volumes: string[];
  ports?: string[];
  healthcheck?: { test: string[] };
  deploy?: { replicas: string };
}

/** What the image `apache/spark` sets, and flags that suit small data. */
const IMAGE_ENVIRONMENT = {
  SPARK_HOME: "/opt/spark",
  JAVA_HOME: "/opt/java/openjdk",
  PATH: "/opt/java/openjdk/bin:/usr/bin:/bin",
  HOME: "/nonexistent",
  JAVA_TOOL_OPTIONS: LIGHT_JVM.join(" "),
};

/** Lays out /opt as the image does, with the volumes, and covers the folders of the client's files. */
const IMAGE_MOUNTS = `
  mkdir -p opt/spark/bin opt/spark/jars opt/spark/work-dir opt/java/openjdk var-tmp
  mount --bind "$REAL_SPARK/bin" opt/spark/bin
  mount --bind "$REAL_SPARK/jars" opt/spark/jars
  mount --bind "$REAL_JAVA" opt/java/openjdk
  echo "$VOLUMES" | while IFS=: read -r source target mode; do
    mkdir -p ".$target"; mount --bind -o "\${mode:-rw}" "$source" ".$target"
  done
  mount --rbind opt /opt
  mount --bind var-tmp /var/tmp
  for folder in "$CLIENT_TEMP" /tmp; do mount -t tmpfs none "$folder"; done`;

/**
 * Does what `docker compose up --wait` would with docker/compose.yaml, with this machine's Spark and
 * Java in place of the image. Gives a further host, for a client, which sees this machine's files.
 */
export async function composeUp(
  daemons: Daemons,
  variables: Record<string, string>,
): Promise<Host> {
  const containers = (await readServices(variables)).flatMap(([name, service]) =>
    Array.from({ length: Number(service.deploy?.replicas ?? 1) }, (_, replica) => ({
      name: service.hostname ?? `${name}-${replica + 1}`,
      service,
    })),
  );
  const network = await Network.create(daemons, ["client", ...containers.map(({ name }) => name)]);
  const [spark, java] = [await findOrInstallSpark(), await findJava()];

  // The file lists each service after those that it depends on.
  for (const { name, service } of containers) {
    const volumes = await Promise.all(
      service.volumes.map((one) => withSource(one, daemons.folder)),
    );
    const host = await network.addHost(name, IMAGE_MOUNTS, {
      REAL_SPARK: spark.home,
      REAL_JAVA: java.home,
      CLIENT_TEMP: tmpdir(),
      VOLUMES: volumes.join("\n"),
    });
    const environment = Object.entries({
      ...IMAGE_ENVIRONMENT,
      ...service.environment,
    });
    const container = [
      ...[...host, "env", "--ignore-environment", "--chdir=/opt/spark/work-dir"],
      ...environment.map(([key, value]) => `${key}=${value}`),
    ];
    const daemon = await daemons.start(name, [...container, ...service.command], {});
    const check = service.healthcheck?.test.slice(1);
    if (!check) continue;
    const isHealthy = async () => {
      if (daemon.process.exitCode !== undefined) await daemon.logs("that it is healthy");
      return (await runOn(container, check)).succeeded;
    };
    await waitFor(`the ${name} to be healthy`, isHealthy, 300);
  }
  return network.addHost("client");
}

export async function readServices(
  variables: Record<string, string>,
): Promise<[string, Service][]> {
  const text = await readFile(join(COMPOSE_FOLDER, "compose.yaml"), "utf8");
  const filledIn = (_key: unknown, value: unknown) =>
    typeof value === "string"
      ? value.replaceAll(/\$\{(\w+):([-?])([^}]*)\}/g, (_, name, sign, text) => {
          if (!variables[name] && sign === "?") throw new Error(`${name}: ${text}`);
          return variables[name] || text;
        })
      : value;
  return Object.entries(parse(text, filledIn, { merge: true }).services);
}

/** Replaces a volume's name, or its relative path, with a folder of this machine. */
async function withSource(volume: string, scratchFolder: string): Promise<string> {
  const [name, ...rest] = volume.split(":");
  const source = resolve(name.startsWith(".") ? COMPOSE_FOLDER : scratchFolder, name);
  await mkdir(source, { recursive: true });
  return [source, ...rest].join(":");
}
