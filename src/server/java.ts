import { join } from "node:path";
import { PINNED_SPARK_VERSION } from "./install.js";
import { run } from "./run.js";
import { ServerError } from "./server-error.js";

const OLDEST_JAVA = 17;
/** From here on Java refuses a call that the Hadoop in Spark 4.0 and 4.1 needs to open any file. */
const FIRST_JAVA_WITHOUT_SECURITY_MANAGER = 24;
const ADVICE =
  "install a JDK (for instance `apt install openjdk-17-jre-headless` or `brew install openjdk@17`)";

export interface Java {
  readonly program: string;
  readonly home: string;
  /** Such as "17.0.15". */
  readonly version: string;
}

/** Finds the Java that Spark's scripts will use: `JAVA_HOME`'s, or else the one on the `PATH`. */
export async function findJava(
  sparkVersion: string = PINNED_SPARK_VERSION,
  env: NodeJS.ProcessEnv = process.env,
): Promise<Java> {
  const { JAVA_HOME } = env;
  const program = JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java";
  const { stderr } = await run(program, ["-XshowSettings:properties", "-version"], { env });
  const version = /^\s*java\.version = (.+)$/m.exec(stderr)?.[1];
  const home = /^\s*java\.home = (.+)$/m.exec(stderr)?.[1];

  const need = takesJava25(sparkVersion)
    ? `Spark needs Java ${OLDEST_JAVA} or later`
    : describeSupportedJavas(sparkVersion);
  if (version === undefined || home === undefined) {
    throw new ServerError(
      JAVA_HOME
        ? `${need}, but JAVA_HOME (${JAVA_HOME}) has no working bin/java: correct it, or ${ADVICE}`
        : `${need}, and there is none on the PATH: ${ADVICE}, or set JAVA_HOME`,
    );
  }
  // Java 8 calls itself 1.8, which is too old as well.
  const major = Number.parseInt(version, 10);
  const isTooNew = major >= FIRST_JAVA_WITHOUT_SECURITY_MANAGER && !takesJava25(sparkVersion);
  if (major < OLDEST_JAVA || isTooNew) {
    throw new ServerError(`${need}, but ${home} is ${version}: ${ADVICE}, and set JAVA_HOME to it`);
  }
  return { program, home, version };
}

/** What to add to a failed start's error when this Spark is not made for this Java. */
export function unsupportedJavaHint(
  sparkVersion: string,
  { home, version }: Java,
): string | undefined {
  if (supportedJavas(sparkVersion).includes(Number.parseInt(version, 10))) return undefined;
  return `${describeSupportedJavas(sparkVersion)}, and ${home} is ${version}`;
}

function describeSupportedJavas(sparkVersion: string): string {
  const versions = supportedJavas(sparkVersion).join(", ");
  return `Spark ${sparkVersion} takes Java ${versions.replace(/, (\d+)$/, " or $1")}`;
}

function supportedJavas(sparkVersion: string): number[] {
  return takesJava25(sparkVersion) ? [17, 21, 25] : [17, 21];
}

function takesJava25(sparkVersion: string): boolean {
  return !/^4\.[01]\./.test(sparkVersion);
}
