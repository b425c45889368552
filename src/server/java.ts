import { join } from "node:path";
import { run } from "./run.js";
import { ServerError } from "./server-error.js";

const OLDEST_JAVA = 17;
const ADVICE =
  "install a JDK (for instance `apt install openjdk-17-jre-headless` or `brew install openjdk@17`)";

export interface Java {
  readonly program: string;
  readonly home: string;
  /** Such as "17.0.15". */
  readonly version: string;
}

/** Finds the Java that Spark's scripts will use: `JAVA_HOME`'s, or else the one on the `PATH`. */
export async function findJava(): Promise<Java> {
  const { JAVA_HOME } = process.env;
  const program = JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java";
  const { stderr } = await run(program, ["-XshowSettings:properties", "-version"]);
  const version = /^\s*java\.version = (.+)$/m.exec(stderr)?.[1];
  const home = /^\s*java\.home = (.+)$/m.exec(stderr)?.[1];

  const need = `Spark needs Java ${OLDEST_JAVA} or later`;
  if (version === undefined || home === undefined) {
    throw new ServerError(
      JAVA_HOME
        ? `${need}, but JAVA_HOME (${JAVA_HOME}) has no working bin/java: correct it, or ${ADVICE}`
        : `${need}, and there is none on the PATH: ${ADVICE}, or set JAVA_HOME`,
    );
  }
  // Java 8 calls itself 1.8, which also fails this comparison.
  if (Number.parseInt(version, 10) < OLDEST_JAVA) {
    throw new ServerError(`${need}, but ${home} is ${version}: ${ADVICE}, and set JAVA_HOME to it`);
  }
  return { program, home, version };
}
