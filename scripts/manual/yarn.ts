import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { startHadoop } from "../../test/deployment/hadoop/index.js";

export interface Yarn {
  readonly variables: NodeJS.ProcessEnv;
  /** A folder with the command `hdfs`. */
  readonly bin: string;
  stop(): Promise<void>;
}

/** HDFS and YARN on this machine, with the settings that an administrator would have made. */
export async function startYarn(scratch: string): Promise<Yarn> {
  const hadoop = await startHadoop();
  const folder = join(scratch, "yarn");
  await mkdir(folder);
  await writeFile(join(folder, "spark-defaults.conf"), hadoop.sparkSettings.join("\n"));
  // `hdfs dfs` is this class of Hadoop's.
  const hdfs = '#!/bin/sh\nshift\nexec "$HDFS_JAVA" -cp "$HDFS_CLASSES" "$HDFS_MAIN" "$@"\n';
  await writeFile(join(folder, "hdfs"), hdfs, { mode: 0o755 });
  const variables = {
    HADOOP_CONF_DIR: hadoop.confDir,
    SPARK_CONF_DIR: folder,
    SPARK_LOCAL_IP: "127.0.0.1",
    HDFS_JAVA: hadoop.java,
    HDFS_CLASSES: hadoop.classPath,
    HDFS_MAIN: "org.apache.hadoop.fs.FsShell",
  };
  return { variables, bin: folder, stop: () => hadoop.stop() };
}
