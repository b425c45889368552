import { tableFromArrays, type RecordBatch } from "apache-arrow";

export async function* describe(batches: AsyncIterable<RecordBatch>) {
  for await (const batch of batches) {
    const ids = Array.from<bigint>(batch.getChild("id") ?? []);
    // Arrow makes a dictionary of the strings.
    yield tableFromArrays({
      name: ids.map((id) => `n${id % 2n}`),
      id: Int32Array.from(ids, Number),
    });
  }
}
