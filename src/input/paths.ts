import { literalPath } from "../dataframe/io/options.js";

/** True for a path with a scheme, such as `hdfs:///sales`, which only the cluster can follow. */
export function isUri(path: string): boolean {
  return /^[a-z][a-z\d+.-]+:\//i.test(path);
}

/** A path that Hadoop takes for this very file, whatever its default file system. */
export function hadoopPath(path: string): string {
  return `file://${literalPath(path)}`;
}

/** A path as it may be shown: a URI loses its `key:secret@`, and a query such as `?sig=…`. */
export function withoutSecrets(path: string): string {
  if (!isUri(path)) return path;
  // In `day=0?/hour=1` the question mark belongs to a glob.
  return path.replace(/^([^/]+\/\/)[^/@:]*:[^/@]*@/, "$1").replace(/\?[\w.-]+=.*/s, "");
}

/** A URI without its scheme, host and port. */
export function withoutAuthority(uri: string): string {
  return uri.replace(/^[^/]*:(\/\/[^/]*)?/, "");
}

/** The path in a URI that Spark gave. One file has many URIs, so only paths can be compared. */
export function pathInUri(uri: string): string {
  return decodeURIComponent(withoutAuthority(uri));
}
