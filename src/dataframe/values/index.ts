export { fromArrowTable, toArrowTable } from "./arrow/table.js";
export { toEpochDays, toLocalMicros } from "./calendar.js";
export { formatDecimal, toUnscaled } from "./decimal.js";
export { decodeRows } from "./decode-rows.js";
export { encodeRows } from "./encode-rows.js";
export { uniqueNames } from "./field-names.js";
export { inferSchema } from "./infer-schema.js";
export { toJson } from "./json.js";
export { Timestamp } from "./timestamp.js";
