// The forms in which other programs export a vector. The patterns also run in Spark, so they keep
// to what Java knows, and repeat no group, which would overflow its stack on a long vector.

/** `[1, 2]`, NumPy's `[1. 2.]`, PostgreSQL's `{1,2}`, a tuple, `DenseVector([1, 2])`, or `0.1 0.2 0.3`. */
export const DENSE_TEXT = String.raw`^(?:[A-Za-z]*\(\[[^\[\]]*\][^\[\]]*\)|\[[^\[\]]*\]|\{[^{}:]*\}|\([^()\[\]]*\)|[-+0-9.][-+0-9.eE,;\s]*)$`;
/** What stands before and after the numbers of a dense vector. */
export const DENSE_WRAPPING = String.raw`^[A-Za-z]*[(\[{]+|[\])}][\s\S]*$`;
/** MLlib's `(5,[0,2],[1.0,3.0])`: the length, the indices and the values. */
export const SPARSE_LISTS = String.raw`^\((\d{1,9}),\s*\[([^\[\]]*)\],\s*\[([^\[\]]*)\]\)$`;
/** PySpark's `SparseVector(5, {0: 1.0, 2: 3.0})`: the length, and the entries. */
export const SPARSE_PAIRS = String.raw`^SparseVector\((\d{1,9}),\s*\{([^{}]*)\}\)$`;
export const ITEM = String.raw`[^\s,;:]+`;

const [DENSE, LISTS, PAIRS] = [DENSE_TEXT, SPARSE_LISTS, SPARSE_PAIRS].map(
  (form) => new RegExp(form),
);
const [WRAPPING, ITEMS] = [DENSE_WRAPPING, ITEM].map((pattern) => new RegExp(pattern, "g"));
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const NO_VALUE = /^(nan|null|none|na|-?inf(inity)?)$/i;

/** A vector as it was stored. Without `indices` it is dense. Null is a missing number. */
export interface StoredVector {
  readonly length: number;
  readonly indices?: readonly number[];
  readonly values: readonly (number | null)[];
}

/** Reads a vector from trimmed text, or from MLlib's record of `type`, `size`, `indices` and `values`. */
export function readVector(cell: unknown): StoredVector | undefined {
  if (typeof cell === "string") return fromText(cell);
  return typeof cell === "object" && cell !== null ? fromRecord(cell) : undefined;
}

export function toDense({ length, indices, values }: StoredVector): (number | null)[] {
  if (!indices) return [...values];
  const dense = new Array<number | null>(length).fill(0);
  indices.forEach((index, at) => (dense[index] = values[at]));
  return dense;
}

function fromText(text: string): StoredVector | undefined {
  const lists = LISTS.exec(text);
  if (lists) return sparse(Number(lists[1]), itemsOf(lists[2]), itemsOf(lists[3]));
  const pairs = PAIRS.exec(text);
  if (pairs) {
    const items = itemsOf(pairs[2]);
    const [indices, values] = [0, 1].map((side) => items?.filter((_, at) => at % 2 === side));
    return sparse(Number(pairs[1]), indices, values);
  }
  if (!DENSE.test(text)) return undefined;
  const inner = text.replace(WRAPPING, "");
  const values = itemsOf(inner);
  // Without brackets, whole numbers may be a phone number, or the ticked answers to a question.
  const isVector =
    values && (inner === text ? values.length > 2 && text.includes(".") : values.length > 0);
  return isVector ? { length: values.length, values } : undefined;
}

function itemsOf(text: string): (number | null)[] | undefined {
  const items: (number | null)[] = [];
  for (const item of text.match(ITEMS) ?? []) {
    if (NUMBER.test(item)) items.push(Number(item));
    else if (NO_VALUE.test(item)) items.push(null);
    else return undefined;
  }
  return items;
}

function fromRecord(record: object): StoredVector | undefined {
  const { type, size, indices, values } = record as Record<string, unknown>;
  const numbers = listOf(values);
  if (!numbers || (type !== 0 && type !== 1)) return undefined;
  if (type === 1) return { length: numbers.length, values: numbers };
  return sparse(Number(size), listOf(indices), numbers);
}

function listOf(value: unknown): number[] | undefined {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = isList ? Array.from(value as ArrayLike<unknown>) : undefined;
  return items?.every((item) => typeof item === "number") ? items : undefined;
}

function sparse(
  length: number,
  indices: readonly (number | null)[] | undefined,
  values: StoredVector["values"] | undefined,
): StoredVector | undefined {
  const fits = (index: number | null): index is number =>
    index !== null && Number.isInteger(index) && index >= 0 && index < length;
  const isSound = Number.isInteger(length) && length > 0 && indices?.length === values?.length;
  return isSound && values && indices?.every(fits) ? { length, indices, values } : undefined;
}
