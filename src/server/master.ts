/** True for `local`, `local[4]` and the like, where Spark runs inside the server's one process. */
export function isLocalMaster(master: string): boolean {
  return /^local($|\[)/.test(master);
}
