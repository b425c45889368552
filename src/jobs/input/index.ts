export { findColumn } from "./column-names.js";
export type { ForcedColumns, InputFormat, InputOptions, InspectOptions } from "./options.js";
export type * from "./types.js";
