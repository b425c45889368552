/** The rows that have each label, in rising order. Labels run from 0 up to `count`. */
export function membersOf(
  labels: Int32Array,
  count: number = labels.reduce((most, label) => Math.max(most, label), 0) + 1,
): Int32Array[] {
  const sizes = new Int32Array(count);
  for (const label of labels) sizes[label]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = labels.length - 1; row >= 0; row--)
    members[labels[row]][--sizes[labels[row]]] = row;
  return members;
}
