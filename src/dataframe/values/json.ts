/**
 * Rows, or any value from Spark, as JSON that loses nothing. `JSON.stringify` throws on a long and
 * empties a map. A map becomes an object, or a list of pairs when its keys are not scalars, and
 * bytes become base64.
 * @example
 * console.log(toJson(await sales.collect()));
 */
export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, jsonValue, indent);
}

/** What a JSON number cannot hold exactly becomes a string. */
function jsonValue(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // A Buffer has already been through its own toJSON.
  const original = this[key];
  if (original instanceof Uint8Array) return Buffer.from(original).toString("base64");
  if (typeof value === "bigint")
    return Number.isSafeInteger(Number(value)) ? Number(value) : `${value}`;
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (!(value instanceof Map)) return value;
  const entries = [...(value as Map<unknown, unknown>)];
  const hasPlainKeys = entries.every(([name]) => typeof name !== "object");
  return hasPlainKeys
    ? Object.fromEntries(entries.map(([name, item]) => [String(name), item]))
    : entries;
}
