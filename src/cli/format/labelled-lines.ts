/** Lines of a label and a value, with the values in one column. Pairs without a value are left out. */
export function labelledLines(pairs: readonly (readonly [string, string | undefined])[]): string {
  const shown = pairs.filter(([, value]) => value !== undefined);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value = ""]) => `${label.padEnd(width)}  ${value}`).join("\n");
}
