import {
  DENSE_TEXT,
  DENSE_WRAPPING,
  ITEM,
  SPARSE_LISTS,
  SPARSE_PAIRS,
} from "../../common/vector-forms.js";
import { F, T, type Column, type DataType } from "../../dataframe/index.js";
import { bind } from "../../ml/features/expressions.js";
import { isMlVector } from "../../ml/features/fields.js";

const RECORD_FIELDS = "indices,size,type,values";

/** MLlib's vector as an array of doubles, also where a file has lost the type and kept its record. */
export function storedVector(cell: Column, type: DataType): Column | undefined {
  if (isMlVector(type)) {
    return F.when(cell.isNotNull(), F.call("vector_to_array", cell, F.lit("float64")));
  }
  if (type.kind !== "struct") return undefined;
  if (
    type.fields
      .map(({ name }) => name)
      .sort()
      .join() !== RECORD_FIELDS
  )
    return undefined;
  const values = cell.getField("values").cast(T.array(T.double));
  const indices = cell.getField("indices").cast(T.array(T.double));
  const sparse = toDense(cell.getField("size").cast(T.int), indices, values);
  return F.when(cell.getField("type").eq(0), sparse).otherwise(values);
}

/** `readVector` and `toDense` as a plan. Text that is no vector gives null. */
export function vectorInText(text: Column): Column {
  const part = (form: string, group: number): Column => F.regexp_extract(text, form, group);
  const length = (form: string): Column => part(form, 1).try_cast(T.int);
  const [indices, values] = [2, 3].map((group) => itemsOf(part(SPARSE_LISTS, group)));
  const [keys, entries] = [0, 1].map((side) =>
    F.filter(itemsOf(part(SPARSE_PAIRS, 2)), (_: Column, at: Column) => at.mod(2).eq(side)),
  );
  const dense = itemsOf(F.regexp_replace(text, DENSE_WRAPPING, ""));
  return F.when(text.rlike(SPARSE_LISTS), toDense(length(SPARSE_LISTS), indices, values))
    .when(text.rlike(SPARSE_PAIRS), toDense(length(SPARSE_PAIRS), keys, entries))
    .when(
      text.rlike(DENSE_TEXT),
      bind(dense, (items) => F.when(F.size(items).gt(1), items)),
    );
}

function itemsOf(text: Column): Column {
  const items = F.call("regexp_extract_all", text, F.lit(ITEM), F.lit(0));
  return F.transform(items, (item: Column) => item.try_cast(T.double));
}

function toDense(length: Column, indices: Column, values: Column): Column {
  return bind(F.struct({ indices, values }), (stored) =>
    F.transform(F.array_repeat(F.lit(0, T.double), length), (zero: Column, index: Column) => {
      const place = F.array_position(stored.getField("indices"), index.cast(T.double));
      const value = F.call("get", stored.getField("values"), place.minus(1).cast(T.int));
      return F.when(place.gt(0), value).otherwise(zero);
    }),
  );
}
