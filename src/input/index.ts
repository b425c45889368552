export { findColumn } from "./column-names.js";
export type { ForcedColumns, InputFormat, InputOptions, InspectOptions } from "./options.js";
export { inspectInput, readInput } from "./read-input.js";
export type * from "./types.js";
