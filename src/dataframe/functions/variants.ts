import type { Column } from "../column/index.js";
import type { CastType } from "../column/operand.js";
import type { DataType } from "../types/index.js";
import { converting, toLiteral, toTypeText } from "./define/adapters.js";
import { builtin, type Definition } from "./define/builtin.js";
import type {
  Anything,
  ArrayInput,
  MapInput,
  StructInput,
  Text,
  TextValue,
  Variant,
} from "./define/inputs.js";
import type { DeepNullable, MaybeNull, NeverNull, NullIfNull } from "./define/results.js";

export const parse_json: NullIfNull<[col: Text], "variant"> = builtin("parse_json");
/** Gives null for text that is not JSON. */
export const try_parse_json: MaybeNull<[col: Text], "variant"> = builtin("try_parse_json");
/** A struct, array or map as a variant. */
export const to_variant_object: NullIfNull<[col: StructInput | ArrayInput | MapInput], "variant"> =
  builtin("to_variant_object");
/** True for JSON's null, and false for SQL's. */
export const is_variant_null: NeverNull<[col: Variant], "boolean"> = builtin("is_variant_null");
export const is_valid_variant: NullIfNull<[col: Variant], "boolean"> = builtin("is_valid_variant", {
  since: "4.2",
});
/** The type of the value, in SQL. */
export const schema_of_variant: NullIfNull<[col: Variant], "string"> = builtin("schema_of_variant");
/** The type, in SQL, that fits all the values of a group. */
export const schema_of_variant_agg: NeverNull<[col: Variant], "string"> =
  builtin("schema_of_variant_agg");

type Getter = <Target extends DataType | string>(
  col: Variant,
  path: TextValue,
  type: Target,
) => Column<DeepNullable<CastType<Target>>>;

const GETTER: Definition = { literals: [1, 2], adapt: converting({ 2: toTypeText }) };

/** The value at a path such as "$.a[0]", converted to a type. Null where the path is absent. */
export const variant_get: Getter = builtin("variant_get", GETTER);
/** Like `variant_get`, but gives null for a value that cannot be converted. */
export const try_variant_get: Getter = builtin("try_variant_get", GETTER);

type Edit = [col: Variant, path: TextValue, value: Anything];
type Replacement = [...Edit, createIfMissing?: boolean];

const EDIT: Definition = { literals: [1], since: "4.3" };

// Each `try_` form gives null where the other fails.

/** Adds a field or an element at a path. */
export const variant_insert: NullIfNull<Edit, "variant"> = builtin("variant_insert", EDIT);
export const try_variant_insert: MaybeNull<Edit, "variant"> = builtin("try_variant_insert", EDIT);
/** Replaces the value at a path. */
export const variant_set: NullIfNull<Replacement, "variant"> = builtin("variant_set", EDIT);
export const try_variant_set: MaybeNull<Replacement, "variant"> = builtin("try_variant_set", EDIT);
/** Appends to the array at a path. */
export const variant_array_append: NullIfNull<Edit, "variant"> = builtin(
  "variant_array_append",
  EDIT,
);
export const try_variant_array_append: MaybeNull<Edit, "variant"> = builtin(
  "try_variant_array_append",
  EDIT,
);
export const variant_delete: MaybeNull<[col: Variant, ...paths: TextValue[]], "variant"> = builtin(
  "variant_delete",
  { adapt: ([col, ...paths]) => [col, ...paths.map(toLiteral)], since: "4.3" },
);
/** Removes the fields that are null, and such elements too unless `includeArrays` is false. */
export const variant_strip_nulls: NullIfNull<[col: Variant, includeArrays?: boolean], "variant"> =
  builtin("variant_strip_nulls", { since: "4.3" });
