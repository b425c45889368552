import { builtin } from "./define/builtin.js";
import type { Anything, Atomic, TextValue } from "./define/inputs.js";
import type { MaybeNull, NeverNull } from "./define/results.js";

type Setting = NeverNull<[], "string">;

export const current_catalog: Setting = builtin("current_catalog");
export const current_database: Setting = builtin("current_database");
export const current_schema: Setting = builtin("current_schema");
/** The schemas that are searched for unqualified names. */
export const current_path: Setting = builtin("current_path", { since: "4.2" });
export const current_timezone: Setting = builtin("current_timezone");
export const current_user: Setting = builtin("current_user");
export const session_user: Setting = builtin("session_user");
export const user: Setting = builtin("user");
/** Spark's release and revision. */
export const version: Setting = builtin("version");

export const spark_partition_id: NeverNull<[], "int"> = builtin("spark_partition_id");
/** Ids that are unique and rising, but not consecutive. */
export const monotonically_increasing_id: NeverNull<[], "long"> = builtin(
  "monotonically_increasing_id",
);
/** The file that the row comes from, or "" when there is none. */
export const input_file_name: NeverNull<[], "string"> = builtin("input_file_name");
export const input_file_block_start: NeverNull<[], "long"> = builtin("input_file_block_start");
export const input_file_block_length: NeverNull<[], "long"> = builtin("input_file_block_length");

/** The column's type, in SQL. */
const typeOf: NeverNull<[col: Anything], "string"> = builtin("typeof");
export { typeOf as typeof };

/** Calls a static Java method on the cluster. Never take its name from input you do not trust. */
export const reflect: MaybeNull<
  [className: TextValue, method: TextValue, ...cols: Atomic[]],
  "string"
> = builtin("reflect", { literals: [0, 1] });
export const java_method: typeof reflect = builtin("java_method", { literals: [0, 1] });
/** Like `reflect`, but gives null when the method throws. */
export const try_reflect: typeof reflect = builtin("try_reflect", { literals: [0, 1] });
