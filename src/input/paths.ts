import { literalPath } from "../dataframe/io/options.js";

export { isUri } from "../dataframe/io/options.js";

/** A path that Hadoop takes for this very file, whatever its default file system. */
export function hadoopPath(path: string): string {
  return `file://${literalPath(path)}`;
}

/** A URI without its scheme, host and port. */
export function withoutAuthority(uri: string): string {
  return uri.replace(/^[^/]*:(\/\/[^/]*)?/, "");
}

/** The path in a URI that Spark gave. One file has many URIs, so only paths can be compared. */
export function pathInUri(uri: string): string {
  return decodeURIComponent(withoutAuthority(uri));
}
