const PIECE_LENGTH = 65_536;

/** The text of a JSON array with a row on each line, in pieces that each end a line. */
export async function* jsonArray(rows: AsyncIterable<object>): AsyncGenerator<string> {
  let piece = "[\n";
  let last: string | undefined;
  for await (const row of rows) {
    if (last !== undefined) piece += `${last},\n`;
    last = JSON.stringify(row, jsonValue);
    if (piece.length >= PIECE_LENGTH) {
      yield piece;
      piece = "";
    }
  }
  yield last === undefined ? "[]\n" : `${piece}${last}\n]\n`;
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
