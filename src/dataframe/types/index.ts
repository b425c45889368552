export {
  MAX_PRECISION,
  T,
  isDataType,
  toStruct,
  withNullability,
  type SchemaInput,
} from "./constructors.js";
export type * from "./data-type.js";
export { fieldsToDdl, quoteName, toDdl } from "./ddl.js";
export { isIntegral, isNested, isNumeric } from "./kinds.js";
export type * from "./misuse.js";
export type * from "./nullability.js";
export type * from "./promotion.js";
export type * from "./reference.js";
export { schemaToSource } from "./source.js";
export type * from "./value.js";
