/** True for `local`, `local[4]` and the like, where Spark runs inside the server's one process. */
export function isLocalMaster(master: string): boolean {
  return /^local($|\[)/.test(master);
}

/** The bytes in a size such as 2g, for a setting that counts in MiB when it has no unit. */
export function memoryBytes(size = ""): number | undefined {
  const match = /^(\d+)(?:([kmgt])b?)?$/.exec(size.trim().toLowerCase());
  if (!match) return undefined;
  return Number(match[1]) * 1024 ** (1 + "kmgt".indexOf(match.at(2) ?? "m"));
}
